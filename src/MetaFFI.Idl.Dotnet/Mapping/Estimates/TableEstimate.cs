using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Estimates;

/// <summary>A lower bound on names, signatures and constants, from the lengths in their tables. It spells nothing.</summary>
internal sealed class TableEstimate
{
    private const int FunctionSyntax = 150;
    private const int ArgumentSyntax = 90;

    private readonly Dictionary<(MetadataModule, BlobHandle), SignatureSize> _signatures = [];
    private readonly Dictionary<(MetadataModule, StringHandle), int?> _names = [];

    public static long OfSupertypes(DefinedType type) =>
        (ClassMapper.ShownBaseType(type) is { } baseType ? NamesIn(baseType) : 0) + ClassMapper.ShownInterfaces(type).Sum(NamesIn);

    public long OfMembers(DefinedType type)
    {
        MetadataReader reader = type.Module.Reader;
        IEnumerable<MethodDefinition> methods = type.Definition.GetMethods().Select(reader.GetMethodDefinition);
        return type.Shape.Kind == TypeKind.Delegate
            ? methods.Where(method => reader.StringComparer.Equals(method.Name, "Invoke")).Sum(method => Of(type, method))
            : methods.Sum(method => Of(type, method)) + type.Definition.GetFields().Sum(field => Of(type, reader.GetFieldDefinition(field)));
    }

    public long Of(Member member) => member switch
    {
        MethodMember method => Of(member.Owner, method.Definition),
        FieldMember field => Of(member.Owner, field.Definition),
        PropertyMember property => new[] { property.Getter, property.Setter }.OfType<Member>().Sum(Of),
        EventMember @event => @event.Accessors.Sum(Of),
        _ => 0,
    };

    private static long NamesIn(TypeSig type) => type switch
    {
        NamedSig named => (named.Known == KnownType.None ? named.Type.DottedLength : 0) + named.Arguments.Sum(NamesIn),
        WrapperSig wrapper => NamesIn(wrapper.Element),
        _ => 0,
    };

    private static int ConstantLength(MetadataReader reader, ConstantHandle constant) =>
        constant.IsNil ? 0 : reader.GetBlobReader(reader.GetConstant(constant).Value).Length / sizeof(char);

    private long Of(DefinedType type, MethodDefinition method)
    {
        if ((method.Attributes & MethodAttributes.MemberAccessMask) != MethodAttributes.Public || NameLength(type.Module, method.Name) is not { } name)
        {
            return 0;
        }

        // An accessor has its class and its types once. Any other method has them in its ID and its path as well.
        bool mayBeAccessor = (method.Attributes & (MethodAttributes.SpecialName | MethodAttributes.RTSpecialName)) == MethodAttributes.SpecialName;
        SignatureSize signature = SizeOf(type.Module, method.Signature);
        long text = mayBeAccessor
            ? type.DottedLength + signature.Parameters
            : (2 * type.DottedLength) + (3 * (name + signature.Parameters)) + NamesAndDefaults(type.Module, method, signature.Count);
        return FunctionSyntax + (signature.Count * ArgumentSyntax) + signature.Result + text;
    }

    private long Of(DefinedType type, FieldDefinition field)
    {
        MetadataModule module = type.Module;
        return (field.Attributes & FieldAttributes.FieldAccessMask) == FieldAttributes.Public && NameLength(module, field.Name) is { } name
            ? FunctionSyntax + (2 * (type.DottedLength + NamesIn(module.Signatures.ReadField(field.Signature)))) + (4 * name)
                + ConstantLength(module.Reader, (field.Attributes & FieldAttributes.Literal) == 0 ? default : field.GetDefaultValue())
            : 0;
    }

    private long NamesAndDefaults(MetadataModule module, MethodDefinition method, int parameterCount)
    {
        long bytes = 0;
        int position = 0;

        // A damaged list may span the whole table, or name one parameter twice.
        foreach (Parameter row in method.GetParameters().Take(parameterCount + 1).Select(module.Reader.GetParameter))
        {
            if (row.SequenceNumber > position && row.SequenceNumber <= parameterCount)
            {
                position = row.SequenceNumber;
                bool showsDefault = (row.Attributes & (ParameterAttributes.Optional | ParameterAttributes.Out)) == ParameterAttributes.Optional;
                bytes += (NameLength(module, row.Name) ?? 0) + ConstantLength(module.Reader, showsDefault ? row.GetDefaultValue() : default);
            }
        }

        return bytes;
    }

    /// <summary>Null for a name that is left out.</summary>
    private int? NameLength(MetadataModule module, StringHandle handle)
    {
        if (!_names.TryGetValue((module, handle), out int? length))
        {
            _names[(module, handle)] = length = module.ReadName(handle) is var name && !PublicMembers.IsCompilerMade(name) ? name.Length : null;
        }

        return length;
    }

    private SignatureSize SizeOf(MetadataModule module, BlobHandle handle)
    {
        if (!_signatures.TryGetValue((module, handle), out SignatureSize size))
        {
            MethodSig signature = module.Signatures.ReadMethod(handle);
            _signatures[(module, handle)] = size = new(signature.Parameters.Length, signature.Parameters.Sum(NamesIn), NamesIn(signature.ReturnType));
        }

        return size;
    }

    private readonly record struct SignatureSize(int Count, long Parameters, long Result);
}
