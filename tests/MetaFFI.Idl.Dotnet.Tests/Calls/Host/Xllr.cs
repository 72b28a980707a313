using System.Runtime.InteropServices;

namespace MetaFFI.Idl.Dotnet.Tests.Calls.Host;

/// <summary>The published plugin and the C stand-in for XLLR, in this process, whose .NET the plugin joins.</summary>
internal static unsafe class Xllr
{
    private static readonly nint StandIn = OpenStandIn();
    private static readonly nint Plugin = NativeLibrary.Load(Places.RuntimePlugin);

    public static long Outstanding => ((delegate* unmanaged<long>)Own("count_outstanding"))();

    public static long BadFrees => ((delegate* unmanaged<long>)Own("count_bad_frees"))();

    public static nint Export(string name) => NativeLibrary.GetExport(Plugin, name);

    public static nint Copy<T>(params ReadOnlySpan<T> items)
        where T : unmanaged
    {
        nint memory = ((delegate* unmanaged<long, nint>)Own("alloc_memory"))((long)items.Length * sizeof(T));
        items.CopyTo(new Span<T>((void*)memory, items.Length));
        return memory;
    }

    public static Slot* NewSlots(long count) => ((delegate* unmanaged<long, Slot*>)Own("alloc_cdt_array"))(count);

    public static Slots* NewBuffer(long parameters, long results) => ((delegate* unmanaged<long, long, Slots*>)Own("alloc_cdts_buffer"))(parameters, results);

    public static void FreeBuffer(Slots* buffer) => ((delegate* unmanaged<Slots*, void>)Own("free_cdts_buffer"))(buffer);

    public static void ThrowIf(nint error)
    {
        if (Marshal.PtrToStringUTF8(error) is { } text)
        {
            ((delegate* unmanaged<nint, void>)Own("free_memory"))(error);
            throw new PluginException(text);
        }
    }

    private static nint Own(string name) => NativeLibrary.GetExport(StandIn, name);

    private static nint OpenStandIn()
    {
        int nowAndGlobal = OperatingSystem.IsMacOS() ? 0xA : 0x102;
        var open = (delegate* unmanaged<nint, int, nint>)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "dlopen");
        nint library = open(Marshal.StringToCoTaskMemUTF8(Places.Artifact("host/xllr")), nowAndGlobal);
        ((delegate* unmanaged<void>)NativeLibrary.GetExport(library, "start_counting"))();
        return library;
    }

    public record struct Slot(ulong Type, long Bits, bool MustFree);

    public record struct Slots(nint Items, long Length, long Dimensions = 1, long IsCached = 0)
    {
        public readonly Span<Slot> All => new((void*)Items, (int)Length);
    }
}

public sealed class PluginException(string message) : Exception(message);

public readonly record struct Handle(long Value, ulong Runtime = 0x646F746E6574, nint Release = 0);

/// <summary>A function of the host, with the types that it takes and gives.</summary>
public sealed record Callback(string Parameters, string Results, Func<object?[], object?[]> Body);
