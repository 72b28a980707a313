namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>Hands out each name once: a second <c>Name</c> becomes <c>Name_2</c>.</summary>
internal sealed class UniqueNames(StringComparer comparer)
{
    // The last number tried for each name, so that many clashes on one name stay linear.
    private readonly Dictionary<string, int> _taken = new(comparer);

    public UniqueNames()
        : this(StringComparer.Ordinal)
    {
    }

    /// <summary>Keeps every name that is the first of its kind, wherever it stands, and numbers the rest.</summary>
    public string[] TakeAll(IReadOnlyList<string> wanted)
    {
        bool[] isFirst = [.. wanted.Select(TryTake)];
        return [.. wanted.Select((name, index) => isFirst[index] ? name : Take(name))];
    }

    public bool TryTake(string name) => _taken.TryAdd(name, 1);

    public string Take(string wanted)
    {
        string name = wanted;
        while (!TryTake(name))
        {
            name = $"{wanted}_{++_taken[wanted]}";
        }

        return name;
    }
}
