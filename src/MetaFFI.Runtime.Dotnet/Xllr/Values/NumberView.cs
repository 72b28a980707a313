using System.Runtime.InteropServices;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>The numbers of a <c>List</c> or a <c>Memory</c> where they lie, so that they are copied once: to the host.</summary>
internal abstract class NumberView
{
    public abstract Type Item { get; }

    public abstract int Count { get; }

    public abstract ReadOnlySpan<byte> Bytes { get; }

    public abstract Array ToArray();
}

internal sealed class NumberView<T>(object owner) : NumberView
    where T : struct
{
    public override Type Item => typeof(T);

    public override int Count => Span.Length;

    public override ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(Span);

    private ReadOnlySpan<T> Span => owner switch
    {
        List<T> list => CollectionsMarshal.AsSpan(list),
        Memory<T> memory => memory.Span,
        _ => ((ReadOnlyMemory<T>)owner).Span,
    };

    public override Array ToArray() => Span.ToArray();
}
