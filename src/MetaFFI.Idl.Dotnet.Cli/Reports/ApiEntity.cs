namespace MetaFFI.Idl.Dotnet.Cli.Reports;

/// <summary>
/// A class or one callable, in either layout. <c>Owner</c> is the key of the class that lists it, if one does.
/// An accessor has its field's tags beside its own.
/// </summary>
internal sealed record ApiEntity(
    string Module,
    string? Owner,
    string Name,
    Dictionary<string, string> Tags,
    Dictionary<string, string> Path,
    Func<string> Describe,
    SavedFunction? Function)
{
    /// <summary>What it is in .NET, which stays the same when its generated name or its assembly changes.</summary>
    public string Key { get; } = KeyOf(Owner, Path);

    public static IEnumerable<ApiEntity> AllOf(SavedIdl idl) => idl.Modules.SelectMany(module =>
        Members(module, null, module.Functions, module.Globals)
            .Concat(module.Classes.SelectMany(@class => ClassAndMembers(module, @class))));

    private static string KeyOf(string? owner, Dictionary<string, string> path) => string.Join(
        ',',
        path.Where(pair => pair.Key is not ("assembly" or "instance_required"))
            .Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal).Prepend(owner));

    private static IEnumerable<ApiEntity> ClassAndMembers(SavedModule module, SavedClass @class) =>
    [
        new(
            module.Name, null, @class.Name, @class.Tags, @class.EntityPath, () =>
                Signatures.Of(@class, Signatures.TypeNameIn(@class.EntityPath)), null),
        .. Members(module, @class, [.. @class.Constructors, .. @class.Methods], @class.Fields),
    ];

    private static IEnumerable<ApiEntity> Members(SavedModule module, SavedClass? @class, SavedFunction[] functions, SavedField[] fields)
    {
        string? owner = @class is null ? null : KeyOf(null, @class.EntityPath);
        string prefix = @class is null ? module.Name : Signatures.TypeNameIn(@class.EntityPath);
        return functions.Select(function => Entity(function, function.Tags)).Concat(
            from field in fields
            from accessor in new[] { field.Getter, field.Setter }.OfType<SavedFunction>()
            select Entity(accessor, accessor.Tags.UnionBy(field.Tags, pair => pair.Key).ToDictionary()));

        ApiEntity Entity(SavedFunction function, Dictionary<string, string> tags) =>
            new(
                module.Name, owner, function.Name, tags, function.EntityPath, () =>
                    Signatures.Of(function, $"{prefix}.{function.Name}", @class is not null), function);
    }
}
