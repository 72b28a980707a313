using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>What a document is able to say: the options that shaped it, and whether it has the tags of version 0.3.0.</summary>
internal sealed record IdlForm(ExtractionOptions Options, bool IsCurrent = true)
{
    public bool IsFlat => Options.Layout == IdlLayout.Flat;

    /// <summary>An older file does not record its options, so there the flags stand for them.</summary>
    public static IdlForm Of(IdlDocument saved, ExtractionOptions flags)
    {
        Tags[] modules = [.. saved.Modules.Select(module => module.Tags)];
        bool isFlat = modules.Any(tags => tags.Has(Tag.Namespace) || tags.Has(Tag.Omitted))
            || saved.Modules.Any(module => module.Functions.Any(function => function.Path.Kind == EntityKind.Release));
        _ = Enum.TryParse(modules.FirstOrDefault()?[Tag.Host], ignoreCase: true, out IdlHost host);
        ExtractionOptions options = flags with { Layout = isFlat ? IdlLayout.Flat : IdlLayout.Classes, Host = host };
        if (Array.Find(modules, tags => tags.Has(Tag.IdlVersion)) is not { } current)
        {
            return new IdlForm(options with { Protected = false }, IsCurrent: false);
        }

        return new IdlForm(OptionsParser.WithRecorded(options, current.ListOf(Tag.Options)));
    }

    public bool Records(Tag tag) => tag switch
    {
        _ when tag.IsInEveryVersion() => true,
        Tag.Supertypes or Tag.ConstraintSupertypes => IsCurrent && Options.Inherited,
        Tag.Protected or Tag.HiddenFields or Tag.HiddenAbstract => IsCurrent && Options.Protected,
        _ => IsCurrent,
    };
}
