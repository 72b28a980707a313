namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>An array that is equal to another with equal items, for the records that are a cache's key.</summary>
internal readonly struct Items<T>(T[] all) : IEquatable<Items<T>>
{
    public T[] All => all;

    public int Count => all.Length;

    public T this[int index] => all[index];

    public bool Equals(Items<T> other) => all.AsSpan().SequenceEqual(other.All, EqualityComparer<T>.Default);

    public override bool Equals(object? obj) => obj is Items<T> other && Equals(other);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        foreach (T item in all)
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }
}
