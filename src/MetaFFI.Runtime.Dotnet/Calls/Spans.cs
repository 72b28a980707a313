using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Memory of the host's that stays where it is for the length of a call.</summary>
internal sealed record BorrowedMemory(nint Address, int Length);

internal static class Spans
{
    /// <summary>The carrier is an array, borrowed memory or null.</summary>
    public static unsafe Span<T> Writable<T>(object? carrier) =>
        carrier is BorrowedMemory memory ? new Span<T>((void*)memory.Address, memory.Length) : (T[]?)carrier;

    /// <summary>For chars, the carrier may be a string too.</summary>
    public static unsafe ReadOnlySpan<T> ReadOnly<T>(object? carrier) => carrier switch
    {
        BorrowedMemory memory => new ReadOnlySpan<T>((void*)memory.Address, memory.Length),
        string text =>
            MemoryMarshal.CreateReadOnlySpan(in Unsafe.As<char, T>(ref Unsafe.AsRef(in text.GetPinnableReference())), text.Length),
        _ => (T[]?)carrier,
    };
}
