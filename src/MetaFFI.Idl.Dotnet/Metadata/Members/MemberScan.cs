using System.Reflection;
using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Answers questions about a type from the flags of its members, without reading them.</summary>
internal static class MemberScan
{
    public static bool HasImplicitConversion(DefinedType type)
    {
        const MethodAttributes Operator = MethodAttributes.Public | MethodAttributes.Static | MethodAttributes.SpecialName;
        MetadataReader reader = type.Module.Reader;
        foreach (MethodDefinitionHandle handle in MethodsOf(type))
        {
            MethodDefinition method = reader.GetMethodDefinition(handle);
            if ((method.Attributes & Operator) == Operator && reader.StringComparer.Equals(method.Name, "op_Implicit"))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>No other assembly can implement such a method, and so none can derive from its class.</summary>
    public static bool HasHiddenAbstractMethod(DefinedType type) =>
        MethodsOf(type).Select(handle => type.Module.Reader.GetMethodDefinition(handle).Attributes)
            .Any(flags => flags.HasFlag(MethodAttributes.Abstract) && !Member.IsPublic(flags) && !Member.IsForSubclasses(flags));

    public static bool HasHiddenField(DefinedType type) =>
        type.Definition.GetFields().Select(handle => (MethodAttributes)type.Module.Reader.GetFieldDefinition(handle).Attributes)
            .Any(flags => !flags.HasFlag(MethodAttributes.Static) && !Member.IsPublic(flags));

    /// <summary>Reading the ranges checks that the lists of the types do not overlap.</summary>
    private static MethodDefinitionHandleCollection MethodsOf(DefinedType type)
    {
        _ = type.Module.MemberRanges;
        return type.Definition.GetMethods();
    }
}
