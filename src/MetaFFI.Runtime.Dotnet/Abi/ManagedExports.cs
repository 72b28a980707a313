using System.Runtime.InteropServices;

namespace MetaFFI.Runtime.Dotnet.Abi;

/// <summary>What we give the C half of the plugin: the same fields as <c>managed_exports</c> in exports.c.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ManagedExports
{
    public delegate* unmanaged<nint, SlotList*, byte**, void> Call;
    public delegate* unmanaged<byte*, byte*, TypeDeclaration*, int, TypeDeclaration*, int, byte**, XCall*> LoadEntity;
    public delegate* unmanaged<long, TypeDeclaration*, int, TypeDeclaration*, int, byte**, XCall*> MakeCallable;
    public delegate* unmanaged<XCall*, void> FreeCall;
}
