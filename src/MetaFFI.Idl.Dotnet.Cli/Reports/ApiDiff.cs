namespace MetaFFI.Idl.Dotnet.Cli.Reports;

/// <summary>Compares the IDL of two versions, for code that uses stubs which are generated again.</summary>
internal sealed class ApiDiff
{
    private readonly List<ApiChange> _changes = [];

    public ApiDiff(SavedIdl old, SavedIdl now)
    {
        ILookup<string, ApiEntity> before = ApiEntity.AllOf(old).ToLookup(entity => entity.Key);
        ILookup<string, ApiEntity> after = ApiEntity.AllOf(now).ToLookup(entity => entity.Key);
        foreach (string key in before.Select(group => group.Key).Union(after.Select(group => group.Key)))
        {
            foreach ((ApiEntity? was, ApiEntity? @is) in Pair([.. before[key]], [.. after[key]]))
            {
                // The members of a class that came or went are not listed again.
                if (was is not null && @is is not null)
                {
                    Compare(was, @is);
                }
                else if (was is not null && (was.Owner is null || after.Contains(was.Owner)))
                {
                    _changes.Add(new ApiChange("removed", was.Describe(), Breaks: true));
                }
                else if (@is is not null && (@is.Owner is null || before.Contains(@is.Owner)))
                {
                    AddNew(@is);
                }
            }
        }
    }

    public IReadOnlyList<ApiChange> Changes => _changes;

    /// <summary>One key has several entities only where assemblies share a type name, or flat functions an inherited member.</summary>
    private static IEnumerable<(ApiEntity?, ApiEntity?)> Pair(List<ApiEntity> old, List<ApiEntity> now)
    {
        if (old.Count + now.Count > 2)
        {
            ILookup<(string, string), ApiEntity> byName = now.ToLookup(entity => (entity.Module, entity.Name));
            (ApiEntity Old, ApiEntity Now)[] namesakes =
                [.. old.GroupBy(entity => (entity.Module, entity.Name)).SelectMany(group => group.Zip(byName[group.Key]))];
            (old, now) = ([.. old.Except(namesakes.Select(pair => pair.Old))], [.. now.Except(namesakes.Select(pair => pair.Now))]);
            foreach ((ApiEntity, ApiEntity) pair in namesakes)
            {
                yield return pair;
            }
        }

        for (int i = 0; i < Math.Max(old.Count, now.Count); i++)
        {
            yield return (old.ElementAtOrDefault(i), now.ElementAtOrDefault(i));
        }
    }

    private void AddNew(ApiEntity entity)
    {
        string? duty = entity switch
        {
            { Owner: null } => null,
            _ when entity.Tags.ContainsKey("abstract") && !entity.Tags.ContainsKey("inherited_from") => "every implementation must add it",
            _ when entity.Tags.ContainsKey("required") => "every caller must set it",
            _ => null,
        };
        _changes.Add(new ApiChange("added", duty is null ? entity.Describe() : $"{entity.Describe()}: {duty}", Breaks: duty is not null));
    }

    private void Compare(ApiEntity old, ApiEntity now)
    {
        _changes.AddRange(EntityChanges.Moves(old, now).Select(move => new ApiChange("moved", $"{old.Describe()}: {move}", Breaks: true)));
        _changes.AddRange(
            EntityChanges.Between(old, now).Select(change => new ApiChange("changed", $"{old.Describe()}: {change.What}", change.Breaks)));
    }
}
