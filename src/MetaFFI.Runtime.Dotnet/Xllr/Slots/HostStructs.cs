using System.Runtime.InteropServices;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>MetaFFI's <c>cdts</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct SlotList
{
    public Slot* First;
    public ulong Length;
    public long Dimensions;
    public byte IsCached;

    public readonly Span<Slot> Slots => new(First, First is null ? 0 : (int)Math.Min(Length, int.MaxValue));
}

/// <summary>MetaFFI's <c>cdt_packed_array</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct PackedArray
{
    public void* Data;
    public ulong Length;
}

/// <summary>MetaFFI's <c>cdt_metaffi_handle</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct HostHandle
{
    /// <summary>"dotnet" in ASCII.</summary>
    public const ulong DotnetRuntime = 0x646F746E6574;
    public const ulong PythonRuntime = 7332767675;
    public const ulong JavaRuntime = 3006477107;
    public const ulong GoRuntime = 3958232544;
    public const ulong CppRuntime = 5423631039;

    public long Value;
    public ulong Runtime;
    public delegate* unmanaged<HostHandle*, void> Release;

    /// <summary>C++ keeps only the value of a handle, and sends it back as its own.</summary>
    public readonly bool IsOurs => Runtime is DotnetRuntime or CppRuntime;
}

/// <summary>MetaFFI's <c>xcall</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal record struct XCall(nint Function, nint Context);

/// <summary>MetaFFI's <c>cdt_metaffi_callable</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct CallableValue
{
    public XCall* Call;
    public HostType* Parameters;
    public sbyte ParameterCount;
    public HostType* Results;
    public sbyte ResultCount;
}
