using System.CommandLine;
using MetaFFI.Idl.Dotnet.Cli.Shell;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>Compares two inputs, either of which may be saved IDL, for one kind of caller.</summary>
internal sealed class DiffCommand(string oldPath, string newPath, ExtractionOptions flags)
{
    private const string OnlyNamesMoved =
        "Only generated names moved. '--for calls' asks whether the old stubs still work, and '--for dotnet' whether .NET callers do.";

    public static Command Create()
    {
        Argument<string> old = OptionFlags.Input("old", "Anything that extract takes, or a saved IDL file");
        Argument<string> now = OptionFlags.Input("new", "The same. A saved file decides how the other is extracted");
        var callers = new Option<string>("--for")
        {
            Description = "Who must keep working: code on new stubs, the old stubs' calls, or .NET code",
            DefaultValueFactory = _ => "stubs",
        };
        callers.AcceptOnlyFromAmong("stubs", "calls", "dotnet");
        var command = new Command("diff", "Compare two versions of an API and say which version step it needs. Exits 1 on a break")
        {
            old, now, callers,
        };
        var flags = new OptionFlags(command);
        command.SetAction(parsed => Terminal.Run(parsed.GetRequiredValue(now), () =>
        {
            var diff = new DiffCommand(parsed.GetRequiredValue(old), parsed.GetRequiredValue(now), flags.Read(parsed));
            return diff.Print(parsed.GetRequiredValue(callers));
        }));
        return command;
    }

    public ChangeReport Compare(string callers)
    {
        // A pattern may name what only one of the two has.
        var filter = new TypeFilter(flags);
        using var old = new ApiSource(oldPath, flags, filter);
        using var now = new ApiSource(newPath, flags, filter);
        try
        {
            List<ApiChange> changes = Compare(callers, old, now, filter.IsActive);
            filter.ThrowIfAnyMatchedNothing(newPath);
            old.Warn();
            now.Warn();
            return new ChangeReport(changes);
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report($"{oldPath} or {newPath}", Damage.WholeApi, error);
        }
    }

    private static void CheckComparable(ApiSource old, ApiSource now)
    {
        if ((old.SavedForm, now.SavedForm) is ({ } first, { } second)
            && (first.IsFlat != second.IsFlat || first.Options.Host != second.Options.Host))
        {
            string difference = first.IsFlat == second.IsFlat ? "for the same host" : "in the same layout";
            throw ExtractionException.For(now.Path, $"it is not {difference} as {old.Path}; extract one of them again");
        }
    }

    private static void WarnIfPartial(ApiSource side)
    {
        if (side.SavedForm is { } form && (form.IsFlat || !form.Records(Tag.Protected) || !form.Records(Tag.Supertypes)))
        {
            const string Advice = "save it in the class layout, with --protected --inherited";
            Terminal.Warn($"{side.Path} does not hold all that .NET callers depend on; {Advice}");
        }
    }

    private List<ApiChange> Compare(string callers, ApiSource old, ApiSource now, bool isFiltered)
    {
        // Only like can be compared with like, so a saved file decides the form of the other side.
        IdlForm? saved = old.SavedForm ?? now.SavedForm;
        ExtractionOptions like = saved?.Options ?? flags.Checked();
        ExtractionOptions asClasses = like with { Layout = IdlLayout.Classes, Host = IdlHost.None };
        ExtractionOptions whole = asClasses with { Inherited = true, Protected = callers == "dotnet" };
        ExtractionOptions mostOfBoth = saved is null ? whole : like;
        bool isFlat = like.Layout == IdlLayout.Flat || now.SavedForm is { IsFlat: true };
        Api Read(ApiSource side, ExtractionOptions options) => side.Read(options, isBesideSaved: saved is not null);

        if (callers == "calls")
        {
            return new Comparison(new OldStubs(Read(old, mostOfBoth), Read(now, whole), isFlat)).Compare();
        }

        CheckComparable(old, now);
        if (callers == "dotnet")
        {
            Array.ForEach([old, now], WarnIfPartial);
            return new Comparison(new DotnetCallers(Read(old, mostOfBoth), Read(now, mostOfBoth))).Compare();
        }

        var stubs = new NewStubs(Read(old, like), Read(now, like)) { ComparesFlatModules = saved is null || !isFiltered };
        List<ApiChange> changes = new Comparison(stubs).Compare();
        bool canSeeClasses = isFlat && saved is null;
        List<ApiChange> ofHandles = canSeeClasses ? new Comparison(new FlatHandles(Read(old, whole), Read(now, whole))).Compare() : [];
        return [.. changes, .. ofHandles.Where(change => change.Verb == "changed")];
    }

    private int Print(string callers)
    {
        ChangeReport report = Compare(callers);
        bool breaks = report.Step == VersionStep.Major;
        bool onlyMoves = callers == "stubs" && breaks && report.Changes.All(change => !change.Breaks || change.Verb == "moved");
        Terminal.WriteText(output =>
        {
            report.Write(output);
            output.Write(onlyMoves ? OnlyNamesMoved + output.NewLine : "");
        });
        return breaks ? Terminal.BreakingChange : Terminal.Success;
    }
}
