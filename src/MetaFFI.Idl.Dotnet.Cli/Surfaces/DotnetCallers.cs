namespace MetaFFI.Idl.Dotnet.Cli.Surfaces;

/// <summary>Do .NET callers and subclasses still compile and run? docs/diff.md lists these rules beside .NET's own.</summary>
internal sealed class DotnetCallers : Question
{
    public override Rule<ApiAssembly>[] AssemblyRules { get; } = [VersionFalls, KeyChanges];

    public override Rule<ApiType>[] TypeRules { get; } =
    [
        KindChanges, AccessNarrows, BecomesRefused, GainsConstraint, LosesVariance, LosesSupertype, InterfaceGainsBase, BecomesSealed,
        BecomesAbstract, ModifierChanges, EnumTypeChanges, StructGainsField, GainsAbstractMember,
    ];

    public override Rule<MemberOn>[] MemberRules { get; } =
    [
        OfMember(AccessNarrows), OfMember(BecomesRefused), OfMember(GainsConstraint), OfMember(StaticChanges), OfMember(TypeChanges),
        OfMember(ConstantChanges), OfMember(MemberModifierChanges), OfMember(ParameterChanges), LosesDefault, VirtualChanges,
        OverridesNoLongerFit,
    ];

    public override bool IsExact => true;

    public static string? KindChanges(ApiType old, ApiType now) =>
        old.Kind is not null && now.Kind is not null && old.Kind != now.Kind ? $"it is now {now.Text}" : null;

    public static string? StaticChanges(ApiMember old, ApiMember now) => Flipped(old, now, Traits.Static);

    public override bool Uses(ApiType type) => true;

    /// <summary>A subclass also reaches the protected members of a base class that it could not derive from itself.</summary>
    public override IEnumerable<ApiMember> UsedMembersOf(ApiType type) => !type.IsOpen
        ? type.AllMembers.Where(member => member.Access == Access.Public)
        : type.AllMembers.Where(member => member.Access > Access.Hidden).Concat(
            type.Bases.Value.Where(each => !each.IsOpen).SelectMany(each => each.AllMembers)
                .Where(member => member.Access == Access.Protected && !member.Is(Traits.Constructor)));

    /// <summary>.NET looks in base classes for a method, but not for a field, and never in base interfaces.</summary>
    public override bool LooksInBases(ApiType type, ApiMember member) => !type.IsInterface && !member.Is(Traits.Constructor | Traits.Field);

    private static Rule<MemberOn> OfMember(Rule<ApiMember> rule) => (old, now) => rule(old.Member, now.Member);

    private static string? Gained(Declaration old, Declaration now, Traits trait) =>
        !old.Is(trait) && now.Is(trait) ? $"now {trait.ToString().ToLowerInvariant()}" : null;

    private static string? Lost(Declaration old, Declaration now, Traits trait) =>
        old.Is(trait) && !now.Is(trait) ? $"no longer {trait.ToString().ToLowerInvariant()}" : null;

    private static string? Flipped(Declaration old, Declaration now, Traits trait) => Gained(old, now, trait) ?? Lost(old, now, trait);

    private static string? Listing(string what, IEnumerable<string> items) =>
        string.Join(", ", items) is { Length: > 0 } list ? $"{what} {list}" : null;

    private static string? VersionFalls(ApiAssembly old, ApiAssembly now) =>
        now.Version < old.Version ? $"its version {now.Version} is lower than {old.Version}" : null;

    private static string? KeyChanges(ApiAssembly old, ApiAssembly now) =>
        old.PublicKey.Length > 0 && old.PublicKey != now.PublicKey ? "its public key differs" : null;

    private static string? AccessNarrows(Declaration old, Declaration now) => now.Access < old.Access ? "now protected" : null;

    private static string? BecomesRefused(Declaration old, Declaration now) =>
        Gained(old, now, Traits.Refused) is null ? null : "using it is now an error, as obsolete or experimental";

    private static string? GainsConstraint(Declaration old, Declaration now) => Listing("new constraint:", ConstraintsOnlyIn(now, old));

    private static IEnumerable<string> ConstraintsOnlyIn(Declaration first, Declaration second) =>
        from pair in first.TypeParameters.Zip(second.TypeParameters)
        from constraint in pair.First.Constraints.Except(pair.Second.Constraints)
        where constraint != "System.ValueType" || !pair.Second.Constraints.Contains("struct")
        select $"{pair.First.Name} is {constraint}";

    private static string? LosesVariance(ApiType old, ApiType now) => Listing("no longer", old.TypeParameters.Zip(now.TypeParameters)
        .Where(pair => pair.First.Variance != "" && pair.First.Variance != pair.Second.Variance)
        .Select(pair => $"{pair.First.Variance} {pair.First.Name}"));

    private static string? LosesSupertype(ApiType old, ApiType now) => Listing("no longer a", SupertypesOnlyIn(old, now));

    private static string? InterfaceGainsBase(ApiType old, ApiType now) =>
        old.IsInterface ? Listing("every implementation must now implement", SupertypesOnlyIn(now, old)) : null;

    private static IEnumerable<string> SupertypesOnlyIn(ApiType first, ApiType second) =>
        first.Kind == second.Kind && (first.Supertypes, second.Supertypes) is ({ } own, { } others) ? own.Except(others) : [];

    private static string? BecomesSealed(ApiType old, ApiType now) => old.IsOpen ? Gained(old, now, Traits.Sealed) : null;

    private static string? BecomesAbstract(ApiType old, ApiType now) =>
        old.Constructors.Any(constructor => constructor.Access == Access.Public) ? Gained(old, now, Traits.Abstract) : null;

    private static string? ModifierChanges(ApiType old, ApiType now) =>
        Gained(old, now, Traits.Static) ?? Lost(old, now, Traits.ReadOnly)
        ?? Flipped(old, now, Traits.Ref) ?? Gained(old, now, Traits.Flags);

    private static string? EnumTypeChanges(ApiType old, ApiType now) =>
        old.Kind == now.Kind && old.EnumType != now.EnumType ? $"its type is now {now.EnumType}, was {old.EnumType}" : null;

    /// <summary>A caller may make such a struct by assigning each field.</summary>
    private static string? StructGainsField(ApiType old, ApiType now) =>
        old.Kind == "struct" && old.StructFields.Hidden == 0 && now.StructFields.Public + now.StructFields.Hidden > old.StructFields.Public
            ? "it had no hidden field, and gains a field that callers do not assign"
            : null;

    private static string? GainsAbstractMember(ApiType old, ApiType now)
    {
        if (!old.IsOpen || !(now.IsInterface || now.Is(Traits.Abstract)))
        {
            return null;
        }

        IEnumerable<ApiMember> gained = AbstractOf(now).ExceptBy(AbstractOf(old).Select(each => each.Key), each => each.Key);
        return Listing("every subclass or implementation must add", gained.Select(member => member.Text));
    }

    private static IEnumerable<ApiMember> AbstractOf(ApiType type) => (type.IsInterface ? [] : type.Bases.Value).Prepend(type)
        .SelectMany(each => each.AllMembers).DistinctBy(member => member.Key).Where(member => member.Is(Traits.Abstract));

    /// <summary>A setter's key does not hold its type. <c>init</c> and <c>ref readonly</c> are part of a result's type.</summary>
    private static string? TypeChanges(ApiMember old, ApiMember now) => Flipped(old, now, Traits.Init)
        ?? (old.Result?.Exact == now.Result?.Exact ? null : $"it gives {Spell(now.Result)}, and gave {Spell(old.Result)}")
        ?? Listing("it takes", old.Parameters.Zip(now.Parameters)
            .Where(pair => pair.First.Exact != pair.Second.Exact && pair.First.Passing == pair.Second.Passing)
            .Select(pair => Spell(pair.Second)));

    private static string Spell(ApiValue? value) =>
        value is null ? "nothing" : $"{(value.Passing == "in" ? "ref readonly" : value.Passing)} {value.Alias}".Trim();

    private static string? ConstantChanges(ApiMember old, ApiMember now) => Flipped(old, now, Traits.Const)
        ?? (old.Result?.Constant == now.Result?.Constant ? null : $"its value is now {now.Result?.Constant}, was {old.Result?.Constant}");

    private static string? MemberModifierChanges(ApiMember old, ApiMember now) =>
        Gained(old, now, Traits.Required) ?? Lost(old, now, Traits.Extension)
        ?? (old.Is(Traits.MutableStruct) ? Lost(old, now, Traits.ReadOnly) : null);

    /// <summary>A setter's value has no name that a caller can use.</summary>
    private static string? ParameterChanges(ApiMember old, ApiMember now) =>
        Listing("parameter", old.Parameters.Zip(now.Parameters, (before, after) => ChangeOf(before, after, old.HasList)).OfType<string>());

    private static string? ChangeOf(ApiValue old, ApiValue now, bool isNamed) => old switch
    {
        { Name: not "" } when isNamed && old.Name != now.Name => $"{old.Name} is now named {now.Name}",
        _ when old.Passing != now.Passing && !IsStillPassed(old, now) => $"{old.Name} is now {now.Passing}",
        { IsParams: true } when !now.IsParams => $"{old.Name} is no longer params",
        { IsOptional: true } when now.IsOptional && old.Constant != now.Constant => $"{old.Name} now defaults to {now.Constant}",
        _ => null,
    };

    private static bool IsStillPassed(ApiValue before, ApiValue after) =>
        before.Exact == after.Exact && (before.Passing, after.Passing) is ("ref" or "in", "ref readonly") or ("ref readonly", "in");

    /// <summary>A default may move to a longer overload, which then takes the calls that left it out.</summary>
    private static string? LosesDefault(MemberOn old, MemberOn now)
    {
        ApiValue[] lost = [.. old.Member.Parameters.Where((each, index) => each.IsOptional && !now.Member.Parameters[index].IsOptional)];
        string start = old.Member.Key.TrimEnd(')') + ",";
        int required = old.Member.Parameters.Count(each => !each.IsOptional);
        bool hasMoved = lost.Length > 0 && now.Owner.AllMembers.Any(other => other.Key.StartsWith(start, StringComparison.Ordinal)
            && other.Access >= old.Member.Access && other.Parameters.Skip(required).All(each => each.IsOptional));
        return hasMoved ? null : Listing("no longer optional:", lost.Select(each => each.Name));
    }

    private static string? VirtualChanges(MemberOn old, MemberOn now) =>
        !old.Owner.IsOpen ? null
        : old.Member.Is(Traits.Override) ? Lost(old.Member, now.Member, Traits.Virtual)
        : Flipped(old.Member, now.Member, Traits.Virtual);

    /// <summary>An override repeats the access and the constraints of its base.</summary>
    private static string? OverridesNoLongerFit(MemberOn old, MemberOn now) =>
        !old.CanBeOverridden ? null
        : now.Member.Access > old.Member.Access ? "now public, which its overrides are not"
        : Listing("its overrides still ask that", ConstraintsOnlyIn(old.Member, now.Member));
}
