using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>Does host code still compile and work against stubs that are generated again?</summary>
internal sealed class NewStubs(Api old, Api now) : Question(old, now)
{
    private static readonly Tag[] BreakWhenGained = [Tag.Abstract, Tag.Sealed, Tag.Required, Tag.Unbindable, Tag.InitOnly];
    private static readonly Tag[] BreakWhenLost = [Tag.Virtual, Tag.Disposable, Tag.Extension, Tag.Varargs, Tag.Const];
    private static readonly Tag[] BreakEitherWay = [Tag.Kind, Tag.Static, Tag.Value];

    private static readonly Tag[] Compared =
    [
        .. BreakWhenGained, .. BreakWhenLost, .. BreakEitherWay, Tag.Deprecated, Tag.Experimental, Tag.Flags, Tag.Readonly, Tag.Pure,
        Tag.NativeLibrary, Tag.NativeSymbol, Tag.NativeExport, Tag.GenericParameters, Tag.Constraints, Tag.Variance, Tag.DeprecatedError,
    ];

    /// <summary>False where a filter has changed which flat functions fit a module, on one side only.</summary>
    public bool ComparesFlatModules { get; init; } = true;

    public override ApiType? Find(ApiType wanted) =>
        Now.Named(wanted.Path.TypeName).OrderBy(type => type.Path.Assembly != wanted.Path.Assembly).FirstOrDefault(type =>
            type.Path.Assembly == wanted.Path.Assembly || Old.Named(wanted.Path.TypeName).All(other => other.Path != type.Path));

    public override string? DutyOf(ApiMember added, ApiType before, ApiMember? inherited) =>
        before.GeneratedName is null ? null
        : added.Tags.Has(Tag.Abstract) && !added.IsInherited ? "every implementation must add it"
        : added.Tags.Has(Tag.Required) ? "every caller must set it"
        : null;

    public override IEnumerable<Verdict> OfType(ApiType before, ApiType after) =>
    [
        Moved("generated name", before.GeneratedName, after.GeneratedName),
        before.GeneratedName is null ? default : Moved("module", before.Module, after.Module),
        Moved("assembly", before.DefinedIn, after.DefinedIn),
        .. Compared.Select(tag => OfTag(before.Tags, after.Tags, tag)),
        OfSupertypes(before, after, Tag.BaseType),
        OfSupertypes(before, after, Tag.Interfaces),
    ];

    public override IEnumerable<Verdict> OfMember(ApiMember before, ApiMember after)
    {
        (IdlFunction was, IdlFunction @is) = (before.Function, after.Function);
        bool isInClass = before.Owner.GeneratedName is not null;
        return
        [
            // A constructor is named after its class, whose own move is reported.
            isInClass && was.Path.IsConstructor ? default : Moved("generated name", was.Name, @is.Name),
            Moved("overload index", was.OverloadIndex, @is.OverloadIndex),
            isInClass || !ComparesFlatModules ? default : Moved("module", before.Module, after.Module),
            .. Compared.Where(tag => IsComparable(tag, before, after)).Select(tag => OfTag(before.Tags, after.Tags, tag)),
            .. OfArguments("parameter", was.Inputs, @is.Inputs),
            .. OfArguments("return value", was.ReturnValues, @is.ReturnValues),
        ];
    }

    private static Verdict Moved<T>(string what, T before, T after) =>
        new(EqualityComparer<T>.Default.Equals(before, after) ? null : $"{what} {before} is now {after}", Verb: "moved");

    /// <summary>Older IDL lacks the status that an extension's accessor has from its property, or a flat function from its class.</summary>
    private bool IsComparable(Tag tag, ApiMember before, ApiMember after)
    {
        if (tag is not (Tag.Deprecated or Tag.Experimental or Tag.Flags) || Old.Form.IsCurrent == Now.Form.IsCurrent)
        {
            return true;
        }

        ApiMember current = Old.Form.IsCurrent ? before : after;
        bool isExtensionAccessor = current.Tags.Has(Tag.Extension) && current.Path.Member is ['g' or 's', 'e', 't', '_', ..];
        bool IsMarkedReleaser(ApiMember member) => member.Path.Kind == EntityKind.Release && member.Tags.Has(tag);
        bool IsOfClass() => current.IsInherited || current.Owner.Members.Any(IsMarkedReleaser);
        return !current.Tags.Has(tag) || !(tag == Tag.Flags || isExtensionAccessor || (Old.Form.IsFlat && IsOfClass()));
    }

    private Verdict OfTag(Tags before, Tags after, Tag tag)
    {
        // A member that goes from abstract to virtual, or back, is reported as abstract alone.
        if (before[tag] == after[tag] || (tag == Tag.Virtual && (before.Has(Tag.Abstract) || after.Has(Tag.Abstract))))
        {
            return default;
        }

        bool breaks = BreakEitherWay.Contains(tag) || (!before.Has(tag) && BreakWhenGained.Contains(tag))
            || (!after.Has(tag) && BreakWhenLost.Contains(tag));
        return new Verdict(Changed(before, after, tag), breaks);
    }

    /// <summary>An interface that extends one more asks more of those who implement it.</summary>
    private Verdict OfSupertypes(ApiType before, ApiType after, Tag tag) =>
        new(Changed(before.Tags, after.Tags, tag), after.IsInterface || before.Tags.ListOf(tag).Except(after.Tags.ListOf(tag)).Any());

    private IEnumerable<Verdict> OfArguments(string role, IdlArgument[] before, IdlArgument[] after) => before.Length != after.Length
        ? [new Verdict($"{after.Length} {role}s, was {before.Length}")]
        : from pair in before.Zip(after)
          from verdict in OfArgument(pair.First, pair.Second)
          where verdict.Text is not null
          select verdict with { Text = $"{role} {pair.First.Name}{verdict.Text}" };

    private IEnumerable<Verdict> OfArgument(IdlArgument before, IdlArgument after)
    {
        bool isOtherType = before.Type != after.Type;
        bool isOtherwiseMarked = (OfOwnTag(Tag.Nullable) ?? OfOwnTag(Tag.NullableAlias)) is not null;
        string optionality = after.IsOptional ? " is now optional" : " is no longer optional";
        string Spell(IdlArgument value) => $"{Signatures.TypeOf(value)} ({value.Type.Wire})";
        string? OfOwnTag(Tag tag) => Changed(before.Tags, after.Tags, tag) is { } change ? $": {change}" : null;
        return
        [
            new(before.Name == after.Name ? null : $" is now named {after.Name}"),
            new(isOtherType || isOtherwiseMarked ? $" is now {Spell(after)}, was {Spell(before)}" : null, isOtherType),
            new(before.IsOptional == after.IsOptional ? null : optionality, before.IsOptional),
            new(OfOwnTag(Tag.ByRef)),
            new(OfOwnTag(Tag.Default), !after.Tags.Has(Tag.Default)),
        ];
    }
}
