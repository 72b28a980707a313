using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>What has happened to one entity. A verdict with no text says nothing.</summary>
internal readonly record struct Verdict(string? Text, bool Breaks = true, string Verb = "changed");

/// <summary>Whose code is at stake: what it can use, where it finds that in the new version, and what breaks it.</summary>
internal abstract class Question(Api old, Api now)
{
    public Api Old => old;

    public Api Now => now;

    public virtual bool Uses(ApiType type) => true;

    public virtual bool Uses(ApiMember member) => true;

    public virtual ApiType? Find(ApiType wanted) => now.Find(wanted.Assembly, wanted.Path) ?? now.Find(wanted.DefinedIn, wanted.Path);

    /// <summary>Whether a member of a base class can take the place of this one.</summary>
    public virtual bool LooksInBases(ApiMember member) => false;

    public virtual IEnumerable<Verdict> OfAssembly(Tags before, Tags after) => [];

    public abstract IEnumerable<Verdict> OfType(ApiType before, ApiType after);

    public abstract IEnumerable<Verdict> OfMember(ApiMember before, ApiMember after);

    /// <summary>What a new member asks of the old code, given its type as it was and the member that it hides or overrides.</summary>
    public virtual string? DutyOf(ApiMember added, ApiType before, ApiMember? inherited) => null;

    /// <summary>What one side could not record is no change.</summary>
    protected bool BothRecord(Tag tag) => old.Form.Records(tag) && now.Form.Records(tag);

    protected string? Gained(Tags before, Tags after, Tag tag) => before.Has(tag) ? null : Changed(before, after, tag);

    protected string? Lost(Tags before, Tags after, Tag tag) => after.Has(tag) ? null : Changed(before, after, tag);

    protected string? Changed(Tags before, Tags after, Tag tag) => (before[tag], after[tag]) switch
    {
        var (was, @is) when was == @is || !BothRecord(tag) => null,
        (null, "true") => $"now {tag.Key()}",
        ("true", null) => $"no longer {tag.Key()}",
        var (was, @is) => $"{tag.Key()} is now {@is ?? "none"}, was {was ?? "none"}",
    };

    protected static string? Listing(string what, IEnumerable<string> items) =>
        string.Join(", ", items) is { Length: > 0 } list ? $"{what} {list}" : null;

    /// <summary>Without their type arguments, which a document that does not list all supertypes cannot follow.</summary>
    protected IEnumerable<string> SupertypesOnlyIn(ApiType first, ApiType second)
    {
        IEnumerable<string> Listed(ApiType type) => type.Tags.ListOf(Tag.Supertypes).Select(alias => TypeName.Parse(alias).Name);
        IEnumerable<string> own = BothRecord(Tag.Supertypes) ? Listed(first) : first.SupertypesInDocument();
        bool areClasses = first.GeneratedName is not null && second.GeneratedName is not null;
        return areClasses ? own.Except(Listed(second)).Except(second.SupertypesInDocument()) : [];
    }
}
