using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>A type that the host gave for a parameter or result. The alias is null where it gave none.</summary>
internal readonly record struct DeclaredType(HostType Type, int Dimensions = 0, string? Alias = null);

/// <summary>MetaFFI's <c>metaffi_type_info</c>.</summary>
[StructLayout(LayoutKind.Explicit, Size = 32)]
internal unsafe struct TypeDeclaration
{
    [FieldOffset(0)]
    public HostType Type;

    [FieldOffset(8)]
    public byte* Alias;

    [FieldOffset(24)]
    public long Dimensions;

    /// <summary>An alias only helps to pick an overload, so a stub's thousands are noted as empty and not read.</summary>
    public static DeclaredType[] Copy(TypeDeclaration* types, int count, bool withAliases)
    {
        if (count < 0 || (count > 0 && types is null))
        {
            throw new CallException($"a list of types is a null pointer, or has the impossible length {count}");
        }

        DeclaredType[] copies = count == 0 ? [] : new DeclaredType[count];
        for (int i = 0; i < count; i++)
        {
            byte* alias = types[i].Alias;
            bool hasAlias = alias is not null && *alias != 0;
            string? text = hasAlias && withAliases ? HostText.ReadUtf8(alias) : "";
            copies[i] = new DeclaredType(types[i].Type, (int)types[i].Dimensions, hasAlias ? text : null);
        }

        return copies;
    }
}
