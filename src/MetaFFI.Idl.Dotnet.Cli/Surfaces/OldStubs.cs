namespace MetaFFI.Idl.Dotnet.Cli.Surfaces;

/// <summary>Do stubs that were generated from the old version still work? It follows the binding of the runtime plugin.</summary>
internal class OldStubs(bool isFlat, IApiSurface newVersion) : Question
{
    /// <summary>For each type that a stub may declare, the types whose every value it holds.</summary>
    private static readonly Dictionary<string, string[]> Holds = new()
    {
        ["int16"] = ["int8", "uint8"],
        ["int32"] = ["int8", "uint8", "int16", "uint16"],
        ["int64"] = ["int8", "uint8", "int16", "uint16", "int32", "uint32"],
        ["uint16"] = ["uint8", "char16"],
        ["uint32"] = ["uint8", "uint16"],
        ["uint64"] = ["uint8", "uint16", "uint32", "size"],
        ["float64"] = ["float32", "int8", "uint8", "int16", "uint16", "int32", "uint32"],
    };

    private readonly ILookup<string, ApiType> _newTypes =
        newVersion.Types.ToLookup(type => SavedSurface.HeadOf(type.Name.Replace('+', '.')));

    public override Rule<ApiType>[] TypeRules { get; } = [HandleNoLongerFits, StructnessChanges];

    public override Rule<MemberOn>[] MemberRules => field ??=
        [(old, now) => DotnetCallers.StaticChanges(old.Member, now.Member), BecomesUnbindable, ArgumentsNoLongerFit, ResultsNoLongerFit];

    public override bool Uses(ApiType type) => type.Access == Access.Public;

    /// <summary>Only an instance can give a generic class its type arguments, and the flat layout leaves such a class out.</summary>
    public override IEnumerable<ApiMember> UsedMembersOf(ApiType type) => type.AllMembers.Where(member =>
        member.Access == Access.Public && !member.Is(Traits.Unbindable)
        && !(type.Name.Contains('`') && (isFlat || member.Is(Traits.Static | Traits.Constructor))));

    public override bool LooksInBases(ApiType type, ApiMember member) => !member.Is(Traits.Constructor);

    /// <summary>Saved IDL spells type arguments in its own way, so they are not compared.</summary>
    private static string? HandleNoLongerFits(ApiType old, ApiType now) =>
        old.Supertypes is { } before && now.Supertypes is { } after
        && string.Join(", ", before.ExceptBy(after.Select(SavedSurface.HeadOf), SavedSurface.HeadOf)) is { Length: > 0 } lost
            ? $"its handle is no longer taken for {lost}"
            : null;

    /// <summary>A struct is copied where a class is shared.</summary>
    private static string? StructnessChanges(ApiType old, ApiType now) =>
        old.Kind == "struct" || now.Kind == "struct" ? DotnetCallers.KindChanges(old, now) : null;

    private static string? BecomesUnbindable(MemberOn old, MemberOn now) =>
        now.Member.Access < Access.Public ? "it is no longer public"
        : now.Member.Is(Traits.Unbindable) ? "it can no longer be bound"
        : null;

    private static ApiValue[] Inputs(ApiMember member) => Array.FindAll(member.Parameters, each => each.Passing != "out");

    private static bool IsReturned(ApiValue parameter) =>
        parameter.Passing is "out" or "ref" || parameter.Exact.StartsWith("System.Span{", StringComparison.Ordinal);

    private static ApiValue[] Outputs(ApiMember member) =>
        [.. member.Parameters.Where(IsReturned).Prepend(member.Result).OfType<ApiValue>()];

    private string? ArgumentsNoLongerFit(MemberOn old, MemberOn now)
    {
        (ApiValue[] sent, ApiValue[] taken) = (Inputs(old.Member), Inputs(now.Member));
        if (sent.Length != taken.Length)
        {
            return $"it takes {taken.Length} arguments, and took {sent.Length}";
        }

        return sent.Zip(taken, (before, after) =>
            before.IsOptional && !after.IsOptional ? $"{before.Name} is no longer optional"
            : old.Member.HasList || Fits(before, after) ? null
            : $"it takes {after.Alias}, and took {before.Alias}").FirstOrDefault(problem => problem is not null);
    }

    /// <summary>A stub reads the first results, so more may follow them.</summary>
    private string? ResultsNoLongerFit(MemberOn old, MemberOn now)
    {
        (ApiValue[] read, ApiValue[] given) = (Outputs(old.Member), Outputs(now.Member));
        bool areShifted = read.Length > 0 && old.Member.Result is null != now.Member.Result is null;
        return given.Length < read.Length || areShifted || read.Zip(given).Any(pair => !Fits(pair.Second, pair.First))
            ? $"it gives ({Spell(given)}), and gave ({Spell(read)})"
            : null;

        static string Spell(ApiValue[] values) => string.Join(", ", values.Select(value => value.Alias));
    }

    private bool Fits(ApiValue value, ApiValue place) =>
        value.Alias == place.Alias || (value.Exact.Length > 0 && value.Exact == place.Exact) || place.Alias is "object" or "dynamic"
        || place.Wire switch
        {
            "any" => place.Alias == value.Alias + "?",
            "handle" or "handle_array" => value.Wire == place.Wire
                && _newTypes[SavedSurface.HeadOf(value.Alias)].Any(type => type.Supertypes?.Contains(place.Alias) == true),
            _ => value.Wire == place.Wire || Holds.GetValueOrDefault(place.Wire, []).Contains(value.Wire),
        };
}

/// <summary>What breaks the callers of flat stubs that are generated again, and does not show in flat IDL.</summary>
internal sealed class FlatHandles(IApiSurface newVersion) : OldStubs(isFlat: true, newVersion)
{
    public override IEnumerable<ApiMember> UsedMembersOf(ApiType type) => [];
}
