using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping;

/// <summary>A lower bound on the IDL of types, from the lengths in their tables. It spells nothing, so it is quick however large that is.</summary>
internal sealed class OutputEstimate
{
    private const int FunctionSyntax = 150;
    private const int ArgumentSyntax = 90;

    private readonly Dictionary<(MetadataModule, BlobHandle), (long Names, int Count)> _signatures = [];

    public long Of(DefinedType type)
    {
        MetadataModule module = type.Module;
        MetadataReader reader = module.Reader;
        long bytes = 0;
        if (type.Shape.Kind is TypeKind.Delegate)
        {
            return bytes;
        }

        foreach (MethodDefinition method in type.Definition.GetMethods().Select(reader.GetMethodDefinition))
        {
            if ((method.Attributes & MethodAttributes.MemberAccessMask) == MethodAttributes.Public && NameLength(module, method.Name) is { } name)
            {
                // An accessor has its class and its types once. Any other method has them in its ID and its path as well.
                bool mayBeAccessor = (method.Attributes & (MethodAttributes.SpecialName | MethodAttributes.RTSpecialName)) == MethodAttributes.SpecialName;
                (long names, int count) = SizeOf(module, method.Signature);
                long text = mayBeAccessor ? type.DottedLength + names : (2 * type.DottedLength) + (3 * (name + names));
                bytes += FunctionSyntax + (count * ArgumentSyntax) + text;
            }
        }

        foreach (FieldDefinition field in type.Definition.GetFields().Select(reader.GetFieldDefinition))
        {
            if ((field.Attributes & FieldAttributes.FieldAccessMask) == FieldAttributes.Public && NameLength(module, field.Name) is { } name)
            {
                ConstantHandle constant = (field.Attributes & FieldAttributes.Literal) == 0 ? default : field.GetDefaultValue();
                bytes += FunctionSyntax + (2 * (type.DottedLength + NamesIn(module.Signatures.ReadField(field.Signature)))) + (4 * name)
                    + (constant.IsNil ? 0 : reader.GetBlobReader(reader.GetConstant(constant).Value).Length / sizeof(char));
            }
        }

        return bytes;
    }

    /// <summary>Null for a name that is left out.</summary>
    private static int? NameLength(MetadataModule module, StringHandle handle) =>
        module.ReadName(handle) is var name && !name.Contains('<') ? name.Length : null;

    private static long NamesIn(TypeSig type) => type switch
    {
        NamedSig named => (named.Known == KnownType.None ? named.Type.DottedLength : 0) + named.Arguments.Sum(NamesIn),
        WrapperSig wrapper => NamesIn(wrapper.Element),
        _ => 0,
    };

    private (long Names, int Count) SizeOf(MetadataModule module, BlobHandle signature)
    {
        if (!_signatures.TryGetValue((module, signature), out (long, int) size))
        {
            TypeSig[] parameters = module.Signatures.ReadMethod(signature).Parameters;
            _signatures[(module, signature)] = size = (parameters.Sum(NamesIn), parameters.Length);
        }

        return size;
    }
}
