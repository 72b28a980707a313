using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using MetaFFI.Idl.Dotnet.Model;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>Do .NET callers and subclasses still compile and run? docs/diff.md lists these rules beside .NET's own.</summary>
internal sealed class DotnetCallers(Api old, Api now) : Question(old, now)
{
    private readonly NewStubs _declarations = new(old, now);

    public override bool Uses(ApiType type) => type switch
    {
        { GeneratedName: null } => type.Members.Any(member => !member.IsInherited),
        _ when !type.Tags.Has(Tag.Protected) => true,
        _ => BothRecord(Tag.Protected) && type.Api.Named(new EntityPath("", type.Path.Enclosing ?? "").TypeName).Any(each => each.IsOpen),
    };

    /// <summary>A subclass also reaches the protected members of a base class that it could not derive from itself.</summary>
    public override bool Uses(ApiMember member)
    {
        if (!member.Tags.Has(Tag.Protected))
        {
            return !member.IsInherited && member.Path.Kind != EntityKind.Release;
        }

        bool IsOfClosedBase() => member.Owner.Api.Named(member.Path.TypeName).Any(declaring => !declaring.IsOpen);
        return BothRecord(Tag.Protected) && member.Owner.IsOpen && (!member.IsInherited || IsOfClosedBase());
    }

    /// <summary>.NET looks in base classes for a method, but not for a field, and never in base interfaces.</summary>
    public override bool LooksInBases(ApiMember member) => !member.Owner.IsInterface && !member.Path.IsConstructor && !member.Path.IsField;

    public override string? DutyOf(ApiMember added, ApiType before, ApiMember? inherited)
    {
        // The document does not list the members of object.
        bool couldBeOverridden = inherited?.IsVirtual ?? added.Path.Member is "ToString" or "Equals" or "GetHashCode" or "Finalize";
        return added.Tags.Has(Tag.Required) && added.Function.Result is null && before.HasConstructor ? "every caller must set it"
            : added.Tags.Has(Tag.Sealed) && before.IsOpen && couldBeOverridden ? "a subclass can no longer override it"
            : null;
    }

    public override IEnumerable<Verdict> OfAssembly(Tags before, Tags after)
    {
        static Version? VersionOf(Tags tags) => Version.TryParse(tags[Tag.Version], out Version? version) ? version : null;
        bool versionFalls = VersionOf(after) is { } now && now < VersionOf(before);

        // With a framework named, the others are not in question.
        NuGetFramework[] offered = Array.ConvertAll(after.ListOf(Tag.PackageFrameworks), Frameworks.Parse);
        string[] served = offered.Length > 0 && Now.Form.Options.Framework is null ? before.ListOf(Tag.PackageFrameworks) : [];
        IEnumerable<string> dropped = served.Where(name => Frameworks.Nearest(Frameworks.Parse(name), offered) is null);
        bool seesForwarders = BothRecord(Tag.Forwards) && !Now.Form.IsFlat && !IsFiltered;
        IEnumerable<string> unforwarded = seesForwarders ? ForwardedOnlyByOld(after[Tag.Assembly] ?? "") : [];
        return
        [
            new(versionFalls ? $"its version {after[Tag.Version]} is lower than {before[Tag.Version]}" : null),
            new(before.Has(Tag.PublicKey) && Changed(before, after, Tag.PublicKey) is not null ? "its public key differs" : null),
            new(Listing("its package no longer serves", dropped)),
            new(Listing("it no longer forwards", unforwarded.Select(Uri.UnescapeDataString))),
        ];

        // Callers that were compiled long ago still need these.
        IEnumerable<string> ForwardedOnlyByOld(string assembly) => before.ListOf(Tag.Forwards).Select(each => each.Split('=')[0])
            .Where(name => Now.ForwarderOf(assembly, name) is null && Now.Find(assembly, new EntityPath("", name)) is null);
    }

    public override IEnumerable<Verdict> OfType(ApiType before, ApiType after)
    {
        (Tags was, Tags @is) = (before.Tags, after.Tags);
        bool isSameKind = was[Tag.Kind] == @is[Tag.Kind];
        string?[] breaks =
        [
            isSameKind ? null : $"it is now {after.Text}",
            .. OfDeclaration(was, @is, Constraints.Of(before), Constraints.Of(after)),
            Listing("no longer", VarianceOnlyIn(before, after)),
            isSameKind ? Listing("no longer a", ExactSupertypesOnlyIn(before, after)) : null,
            isSameKind && before.IsInterface ? Listing("every implementation must add", ExactSupertypesOnlyIn(after, before)) : null,
            before.IsOpen ? Gained(was, @is, Tag.Sealed) : null,
            before.Members.Any(each => each.Path.IsConstructor && !each.Tags.Has(Tag.Protected)) ? Gained(was, @is, Tag.Abstract) : null,
            Gained(was, @is, Tag.Static) ?? Lost(was, @is, Tag.Readonly) ?? Changed(was, @is, Tag.RefStruct) ?? Gained(was, @is, Tag.Flags),
            isSameKind ? Changed(was, @is, Tag.EnumType) : null,
            StructGainsField(before, after),
            before.IsOpen ? Gained(was, @is, Tag.HiddenAbstract) : null,
            before.IsOpen ? Listing("every subclass or implementation must add", AbstractOnlyIn(after, before)) : null,
        ];
        return OrElseCompatible(breaks, () => _declarations.OfType(before, after));
    }

    public override IEnumerable<Verdict> OfMember(ApiMember before, ApiMember after)
    {
        (Tags was, Tags @is) = (before.Tags, after.Tags);
        (Constraints asked, Constraints asks) = (Constraints.Of(before), Constraints.Of(after));
        bool canBeOverridden = before.IsVirtual && before.Owner.IsOpen;
        string?[] breaks =
        [
            .. OfDeclaration(was, @is, asked, asks),
            .. new[] { Tag.Static, Tag.InitOnly, Tag.RefReturn, Tag.Volatile, Tag.Const, Tag.Value }.Select(tag => Changed(was, @is, tag)),
            Gained(was, @is, Tag.Required) ?? Lost(was, @is, Tag.Extension),
            was.Has(Tag.MutableStruct) && BothRecord(Tag.MutableStruct) ? Lost(was, @is, Tag.Readonly) : null,
            .. DotnetParameters.Breaks(before, after),
            before.IsVirtual == after.IsVirtual || !before.Owner.IsOpen ? null
                : before.IsVirtual ? "no longer virtual"
                : before.IsOverride ? null : "now virtual",
            canBeOverridden && Lost(was, @is, Tag.Protected) is not null ? "now public, which its overrides are not" : null,
            canBeOverridden && BothRecord(Tag.Constraints) ? Listing("its overrides still ask that", asked.NotImpliedBy(asks)) : null,
        ];
        return OrElseCompatible(breaks, () => before.IsInherited ? [] : _declarations.OfMember(before, after));
    }

    private bool IsFiltered => Now.Form.Options.Include.Count + Now.Form.Options.Exclude.Count > 0;

    /// <summary>With no break, whatever else differs in the declaration is listed as compatible.</summary>
    private static IEnumerable<Verdict> OrElseCompatible(string?[] breaks, Func<IEnumerable<Verdict>> differences) =>
        Array.Exists(breaks, text => text is not null)
            ? breaks.Select(text => new Verdict(text))
            : differences().Where(each => each.Verb != "moved").Select(each => each with { Breaks = false });

    private static IEnumerable<string> AbstractOnlyIn(ApiType first, ApiType second)
    {
        return AbstractOf(first).ExceptBy(AbstractOf(second).Select(each => each.Shape), each => each.Shape).Select(each => each.Text);

        static IEnumerable<ApiMember> AbstractOf(ApiType type) =>
            type.Members.Where(member => member.Tags.Has(Tag.Abstract) && !(type.IsInterface && member.IsInherited));
    }

    private IEnumerable<string?> OfDeclaration(Tags was, Tags @is, Constraints asked, Constraints asks)
    {
        bool IsRefused(Tags tags) => tags.Has(Tag.Experimental) || (tags.Has(Tag.DeprecatedError) && BothRecord(Tag.DeprecatedError));
        bool isComparable = BothRecord(Tag.IdlVersion) || !Old.Form.IsFlat;
        return
        [
            Gained(was, @is, Tag.Protected),
            isComparable && !IsRefused(was) && IsRefused(@is) ? "using it is now an error, as obsolete or experimental" : null,
            BothRecord(Tag.Constraints) ? Listing("new constraint:", asks.NotImpliedBy(asked)) : null,
        ];
    }

    private IEnumerable<string> VarianceOnlyIn(ApiType first, ApiType second)
    {
        return BothRecord(Tag.Variance) ? first.Tags.ListOf(Tag.Variance).ExceptBy(Positions(second), each => PositionOf(first, each)) : [];

        static IEnumerable<string> Positions(ApiType type) => type.Tags.ListOf(Tag.Variance).Select(each => PositionOf(type, each));
        static string PositionOf(ApiType type, string variance) => variance.Split(' ')[0] + type.Identify(variance.Split(' ')[^1]);
    }

    private IEnumerable<string> ExactSupertypesOnlyIn(ApiType first, ApiType second)
    {
        IEnumerable<string> others = second.Tags.ListOf(Tag.Supertypes).Select(each => second.Identify(each));
        return BothRecord(Tag.Supertypes)
            ? first.Tags.ListOf(Tag.Supertypes).ExceptBy(others, each => first.Identify(each))
            : SupertypesOnlyIn(first, second);
    }

    /// <summary>A caller may make such a struct by assigning each field.</summary>
    private string? StructGainsField(ApiType before, ApiType after)
    {
        bool isStruct = before.Tags[Tag.Kind] == ClassKinds.Struct;
        bool wasAssignable = isStruct && BothRecord(Tag.HiddenFields) && !before.Tags.Has(Tag.HiddenFields);
        return wasAssignable && (after.Tags.Has(Tag.HiddenFields) || FieldCount(after) > FieldCount(before))
            ? "it had no hidden field, and gains a field that callers do not assign"
            : null;

        static int FieldCount(ApiType type) =>
            type.Members.Count(each => each.Path is { Kind: EntityKind.FieldGetter, InstanceRequired: true });
    }
}
