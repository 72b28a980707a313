namespace MetaFFI.Runtime.Dotnet.Signatures;

/// <summary>What the handle of a pointer or a function pointer holds.</summary>
internal sealed record NativePointer(nint Address)
{
    public static NativePointer? From(nint address) => address == 0 ? null : new NativePointer(address);

    public static nint AddressOf(NativePointer? pointer) => pointer?.Address ?? 0;

    public override string ToString() => $"0x{Address:X}";
}
