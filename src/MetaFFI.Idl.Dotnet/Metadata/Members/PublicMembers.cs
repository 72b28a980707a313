using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// Reads the public members that a type declares, and on request the protected ones. Accessors belong to their property or event.
/// </summary>
internal sealed class PublicMembers
{
    private readonly DefinedType _type;
    private readonly MetadataModule _module;
    private readonly bool _withProtected;
    private readonly List<Member> _members = [];
    private readonly HashSet<int> _accessorRows = [];
    private TextBudget _text = TextBudget.ForManyItems("the text of its members");

    private PublicMembers(DefinedType type, bool withProtected)
    {
        _withProtected = withProtected && !type.IsSealed;
        _type = type;
        _module = type.Module;
    }

    public static List<Member> Of(DefinedType type, bool withProtected = false)
    {
        List<Member> members = AsDeclared(type, withProtected);
        Namesakes.TellApart(members);
        return members;
    }

    /// <summary>With no <see cref="Member.LongSignature"/> yet.</summary>
    public static List<Member> AsDeclared(DefinedType type, bool withProtected)
    {
        var reader = new PublicMembers(type, withProtected);
        reader.AddProperties();
        reader.AddEvents();
        reader.AddMethods();
        reader.AddFields();
        return reader._members;
    }

    public static bool IsCompilerMade(string name) => name.Contains('<');

    private string ReadName(StringHandle handle) => _text.SpendOnItem(_module.ReadName(handle));

    private void AddProperties()
    {
        foreach (PropertyDefinitionHandle handle in _module.MemberRanges.PropertiesOf(_type.Handle))
        {
            PropertyDefinition property = _module.Reader.GetPropertyDefinition(handle);
            PropertyAccessors accessors = property.GetAccessors();
            MethodMember? getter = ReadAccessor(accessors.Getter);
            MethodMember? setter = ReadAccessor(accessors.Setter);
            if ((getter ?? setter) is not null && ReadName(property.Name) is var name && !IsCompilerMade(name))
            {
                _members.Add(new PropertyMember(_type, handle, name, getter, setter));
            }
        }
    }

    private void AddEvents()
    {
        foreach (EventDefinitionHandle handle in _module.MemberRanges.EventsOf(_type.Handle))
        {
            EventDefinition @event = _module.Reader.GetEventDefinition(handle);
            EventAccessors accessors = @event.GetAccessors();
            MethodMember[] methods = [.. new[] { ReadAccessor(accessors.Adder), ReadAccessor(accessors.Remover) }.OfType<MethodMember>()];
            if (methods.Length > 0 && ReadName(@event.Name) is var name && !IsCompilerMade(name))
            {
                _members.Add(new EventMember(_type, handle, name, methods));
            }
        }
    }

    private void AddMethods()
    {
        foreach (MethodDefinitionHandle handle in _type.Definition.GetMethods())
        {
            if (!_accessorRows.Contains(MetadataTokens.GetRowNumber(handle))
                && ReadIfWanted(handle) is { Name: not ".cctor" } method
                && !IsCompilerMade(method.Name))
            {
                _members.Add(method);
            }
        }
    }

    private void AddFields()
    {
        bool isEnum = _type.Shape.Kind == TypeKind.Enum;
        foreach (FieldDefinitionHandle handle in _type.Definition.GetFields())
        {
            FieldDefinition field = _module.Reader.GetFieldDefinition(handle);
            bool isEnumStorage = isEnum && (field.Attributes & FieldAttributes.Static) == 0;
            if (IsWanted((MethodAttributes)field.Attributes) && !isEnumStorage
                && ReadName(field.Name) is var name && !IsCompilerMade(name))
            {
                _members.Add(new FieldMember(_type, handle, name));
            }
        }
    }

    private MethodMember? ReadAccessor(MethodDefinitionHandle handle)
    {
        if (handle.IsNil)
        {
            return null;
        }

        _accessorRows.Add(_module.RowOf(handle, TableIndex.MethodDef));
        return ReadIfWanted(handle);
    }

    private MethodMember? ReadIfWanted(MethodDefinitionHandle handle)
    {
        MethodDefinition method = _module.Reader.GetMethodDefinition(handle);
        return IsWanted(method.Attributes) ? new MethodMember(_type, handle, method, ReadName(method.Name)) : null;
    }

    private bool IsWanted(MethodAttributes flags) => Member.IsPublic(flags) || (_withProtected && Member.IsForSubclasses(flags));
}
