using MetaFFI.Runtime.Dotnet.Handles;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>A result that the host gets as a handle, whatever it is.</summary>
internal sealed record ByHandle(object Value);

/// <summary>A handle itself, where that is wanted: to release or keep it, or to give it back.</summary>
internal sealed record HeldHandle(long Handle, object Value);

/// <summary>Stands for null in a host that cannot send one. Its one handle belongs to no scope.</summary>
internal sealed class NullMarker
{
    public static HeldHandle Handle { get; } = NewHandle();

    private static HeldHandle NewHandle()
    {
        var marker = new NullMarker();
        return new HeldHandle(HandleTable.Add(marker), marker);
    }
}
