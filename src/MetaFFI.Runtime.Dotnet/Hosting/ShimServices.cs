using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace MetaFFI.Runtime.Dotnet.Hosting;

/// <summary>What the C half of the plugin gives us: the same fields as <c>shim_services</c> in runtime.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ShimServices
{
    public nint CallWithValues;
    public nint CallWithoutValues;
    public delegate* unmanaged<nuint, byte*> AllocateMemory;
    public delegate* unmanaged<void*, void> FreeMemory;
    public delegate* unmanaged<void*, void> FreeSlots;
    public delegate* unmanaged<byte*, nint, void*, sbyte, void*, sbyte, byte**, void*> MakeCallable;
    public delegate* unmanaged<byte*, void*, byte**, void> FreeCall;
    public delegate* unmanaged<void> FindHosts;
    public delegate* unmanaged<byte*, nint> FindSymbol;
    public delegate* unmanaged<int> EnterPython;
    public delegate* unmanaged<int, void> LeavePython;

    /// <summary>Null until the process has a Python.</summary>
    public delegate* unmanaged<nint> ThisPythonThread;

    /// <summary>Null unless a fault in .NET's code leaves signals blocked, as it must under Go.</summary>
    public delegate* unmanaged<void> UnblockSignals;
    public int HasJoined;
    public int LacksIcu;
    public int HasExited;
}

internal static unsafe class Shim
{
    private static ShimServices* s_services;
    private static long s_lastSearch;

    public static ref ShimServices Services => ref *s_services;

    public static void Connect(ShimServices* services) => s_services = services;

    /// <summary>Python or XLLR may be loaded after us. That takes longer than a millisecond, so looking more often finds nothing.</summary>
    public static void FindHostsSoon()
    {
        if (Stopwatch.GetElapsedTime(s_lastSearch).Ticks > TimeSpan.TicksPerMillisecond)
        {
            Services.FindHosts();
            s_lastSearch = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>A function of any library in the process, or 0. The name is a UTF-8 literal, which ends in a zero.</summary>
    public static nint FindSymbol(ReadOnlySpan<byte> name)
    {
        fixed (byte* text = name)
        {
            return Services.FindSymbol(text);
        }
    }

    /// <summary>Text for the host to free.</summary>
    public static byte* NewError(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text.Replace("\0", "\\0", StringComparison.Ordinal) + '\0');
        byte* error = Services.AllocateMemory((nuint)bytes.Length);
        if (error is not null)
        {
            bytes.CopyTo(new Span<byte>(error, bytes.Length));
        }

        return error;
    }

    /// <summary>Reads and frees a host's error, if there is one.</summary>
    public static string? TakeError(byte* error)
    {
        string? text = Marshal.PtrToStringUTF8((nint)error);
        if (error is not null)
        {
            Services.FreeMemory(error);
        }

        return text;
    }
}
