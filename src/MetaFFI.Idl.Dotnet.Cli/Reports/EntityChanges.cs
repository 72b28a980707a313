namespace MetaFFI.Idl.Dotnet.Cli.Reports;

/// <summary>How one entity differs from what it was, and whether a caller of the old stubs or of the old library can be hurt.</summary>
internal static class EntityChanges
{
    private static readonly string[] BreakWhenGained = ["abstract", "sealed", "required", "unbindable", "init_only"];
    private static readonly string[] BreakWhenLost = ["virtual", "disposable", "extension", "varargs", "const"];
    private static readonly string[] BreakEitherWay = ["kind", "static", "value"];
    private static readonly string[] NeverBreak =
    [
        "deprecated", "experimental", "flags", "readonly", "pure", "native_library", "native_symbol", "native_export",
        "generic_parameters",
    ];

    /// <summary>What stubs are generated from, and .NET callers never see.</summary>
    public static IEnumerable<string> Moves(ApiEntity old, ApiEntity now)
    {
        // A constructor is named after its class, whose own move is reported.
        if (old.Name != now.Name && (old.Owner is null || old.Path.GetValueOrDefault("callable") != ".ctor"))
        {
            yield return $"generated name {old.Name} is now {now.Name}";
        }

        if (old.Function?.OverloadIndex != now.Function?.OverloadIndex)
        {
            yield return $"overload index {old.Function?.OverloadIndex} is now {now.Function?.OverloadIndex}";
        }

        if (old.Owner is null && old.Module != now.Module)
        {
            yield return $"module {old.Module} is now {now.Module}";
        }

        if (old.Owner is null && old.Path.GetValueOrDefault("assembly") is var assembly
            && assembly != now.Path.GetValueOrDefault("assembly"))
        {
            yield return $"assembly {assembly} is now {now.Path.GetValueOrDefault("assembly")}";
        }
    }

    public static IEnumerable<(string What, bool Breaks)> Between(ApiEntity old, ApiEntity now) =>
        (old.Function, now.Function) is ({ } before, { } after)
        ? [
            .. OfTags(old, now),
            .. OfArguments("parameter", [.. Signatures.DeclaredParameters(before)], [.. Signatures.DeclaredParameters(after)]),
            .. OfArguments("return value", before.ReturnValues, after.ReturnValues)]
        : [.. OfTags(old, now), .. OfSupertypes(old, now)];

    private static IEnumerable<(string, bool)> OfTags(ApiEntity old, ApiEntity now)
    {
        foreach (string tag in BreakWhenGained.Concat(BreakWhenLost).Concat(BreakEitherWay).Concat(NeverBreak))
        {
            (string? before, string? after) = (old.Tags.GetValueOrDefault(tag), now.Tags.GetValueOrDefault(tag));

            // A member that goes from abstract to virtual, or back, is reported as abstract alone.
            if (before != after && !(tag == "virtual" && (old.Tags.ContainsKey("abstract") || now.Tags.ContainsKey("abstract"))))
            {
                bool breaks = BreakEitherWay.Contains(tag)
                    || (before is null && BreakWhenGained.Contains(tag))
                    || (after is null && BreakWhenLost.Contains(tag));
                yield return (Describe(tag, before, after), breaks);
            }
        }
    }

    private static IEnumerable<(string, bool)> OfSupertypes(ApiEntity old, ApiEntity now)
    {
        foreach (string tag in (string[])["base_type", "interfaces"])
        {
            (string[] before, string[] after) = (Items(old), Items(now));
            if (!before.SequenceEqual(after))
            {
                // An interface that extends one more asks more of those who implement it.
                bool breaks = before.Except(after).Any() || now.Tags.GetValueOrDefault("kind") == "interface";
                yield return (Describe(tag, old.Tags.GetValueOrDefault(tag), now.Tags.GetValueOrDefault(tag)), breaks);
            }

            string[] Items(ApiEntity entity) => entity.Tags.GetValueOrDefault(tag, "").Split(';', StringSplitOptions.RemoveEmptyEntries);
        }
    }

    private static IEnumerable<(string, bool)> OfArguments(string role, SavedArgument[] old, SavedArgument[] now)
    {
        if (old.Length != now.Length)
        {
            yield return ($"{now.Length} {role}s, was {old.Length}", true);
            yield break;
        }

        foreach ((SavedArgument before, SavedArgument after) in old.Zip(now))
        {
            string subject = $"{role} {before.Name}";
            if (before.Name != after.Name)
            {
                yield return ($"{subject} is now named {after.Name}", true);
            }

            if (before.Type != after.Type || Signatures.TypeOf(before) != Signatures.TypeOf(after))
            {
                bool onlyAnnotation = before.Type == after.Type && before.TypeAlias == after.TypeAlias;
                yield return (
                    $"{subject} is now {Signatures.TypeOf(after)} ({after.Type}), was {Signatures.TypeOf(before)} ({before.Type})",
                    !onlyAnnotation);
            }

            if (before.IsOptional != after.IsOptional)
            {
                yield return ($"{subject} is {(after.IsOptional ? "now" : "no longer")} optional", before.IsOptional);
            }

            foreach (string tag in (string[])["by_ref", "default"])
            {
                (string? was, string? @is) = (before.Tags.GetValueOrDefault(tag), after.Tags.GetValueOrDefault(tag));
                if (was != @is)
                {
                    yield return ($"{subject}: {Describe(tag, was, @is)}", tag == "by_ref" || @is is null);
                }
            }
        }
    }

    private static string Describe(string tag, string? before, string? after) => (before, after) switch
    {
        (null, "true") => $"now {tag}",
        ("true", null) => $"no longer {tag}",
        _ => $"{tag} is now {after ?? "none"}, was {before ?? "none"}",
    };
}
