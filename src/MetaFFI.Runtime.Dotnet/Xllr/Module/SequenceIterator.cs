namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>What <c>Dotnet_Iterate</c> gives. It reads no item before it is asked for, and disposes of the source at its end.</summary>
internal sealed class SequenceIterator(IEnumerable<object?> items) : IDisposable
{
    private readonly IEnumerator<object?> _items = items.GetEnumerator();

    public object?[] Next(int count)
    {
        var taken = new List<object?>();
        while (taken.Count < count && _items.MoveNext())
        {
            taken.Add(_items.Current);
        }

        return [.. taken];
    }

    public void Dispose() => _items.Dispose();
}
