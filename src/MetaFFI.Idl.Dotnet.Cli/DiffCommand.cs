using System.CommandLine;
using MetaFFI.Idl.Dotnet.Cli.Reports;
using MetaFFI.Idl.Dotnet.Cli.Surfaces;
using MetaFFI.Idl.Dotnet.Mapping.Selection;

namespace MetaFFI.Idl.Dotnet.Cli;

/// <summary>Compares two inputs, either of which may be saved IDL, for one kind of caller.</summary>
internal sealed class DiffCommand
{
    private const string OnlyNamesMoved =
        "Only generated names moved. '--for calls' asks whether the old stubs still work, and '--for dotnet' whether .NET callers do.";

    private readonly (string Path, SavedIdl? Saved) _old;
    private readonly (string Path, SavedIdl? Saved) _now;
    private readonly ExtractionOptions _options;

    public DiffCommand(string oldPath, string newPath, ExtractionOptions options)
    {
        _old = (oldPath, SavedIdl.TryLoad(oldPath));
        _now = (newPath, SavedIdl.TryLoad(newPath));

        // Only like can be compared with like, so a saved file decides the layout and the host.
        _options = (_old.Saved ?? _now.Saved) is { } saved
            ? options with { Layout = saved.IsFlat ? IdlLayout.Flat : IdlLayout.Classes, Host = saved.Host }
            : options.Checked();
    }

    public static Command Create()
    {
        Argument<string> old = OptionFlags.Input("old", "Anything that extract takes, or a saved IDL file");
        Argument<string> now = OptionFlags.Input("new", "The same. The flags apply to whichever is not a saved file");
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

    public ChangeReport Compare(string callers) => new(callers switch
    {
        "dotnet" when (_old.Saved is null ? _now : _old) is (var path, not null) => throw ExtractionException.For(
            path, "'--for dotnet' needs the assembly: saved IDL holds no protected members, constraints or modifiers"),
        "dotnet" => CompareSurfaces(_ => new DotnetCallers()),
        "calls" => CompareSurfaces(now => new OldStubs(_options.Layout == IdlLayout.Flat, now)),
        _ => CompareStubs(),
    });

    private static IApiSurface SurfaceOf(SavedIdl? saved, MetadataSurface? metadata) =>
        saved is not null ? new SavedSurface(saved) : metadata ?? throw new ArgumentNullException(nameof(metadata));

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

    private List<ApiChange> CompareStubs()
    {
        if (_old.Saved is { } old && _now.Saved is { } now && (old.IsFlat, old.Host) != (now.IsFlat, now.Host))
        {
            string difference = old.IsFlat == now.IsFlat ? "for the same host" : "in the same layout";
            throw ExtractionException.For(_now.Path, $"it is not {difference} as {_old.Path}; extract one of them again");
        }

        SavedIdl oldIdl = _old.Saved ?? Terminal.ExtractApi(_old.Path, _options);
        var diff = new ApiDiff(oldIdl, _now.Saved ?? Terminal.ExtractApi(_now.Path, _options));
        bool canSeeClasses = _options.Layout == IdlLayout.Flat && _old.Saved is null && _now.Saved is null;
        IEnumerable<ApiChange> ofClasses = canSeeClasses ? CompareSurfaces(now => new FlatHandles(now), isQuiet: true) : [];
        return [.. diff.Changes, .. ofClasses.Where(change => change.Verb == "changed")];
    }

    private List<ApiChange> CompareSurfaces(Func<IApiSurface, Question> ask, bool isQuiet = false)
    {
        // A pattern may name what only one of the two has.
        var filter = new TypeFilter(_options);
        using MetadataSurface? oldMetadata = _old.Saved is null ? new MetadataSurface(_old.Path, _options, filter) : null;
        using MetadataSurface? newMetadata = _now.Saved is null ? new MetadataSurface(_now.Path, _options, filter) : null;
        IApiSurface now = SurfaceOf(_now.Saved, newMetadata);
        List<ApiChange> changes = new SurfaceDiff(SurfaceOf(_old.Saved, oldMetadata), now, ask(now)).Compare();
        MetadataSurface[] read = [.. new[] { oldMetadata, newMetadata }.OfType<MetadataSurface>()];
        if (!isQuiet && read.Length > 0)
        {
            filter.ThrowIfAnyMatchedNothing(_now.Path);
            Array.ForEach(read, surface => Terminal.Warn(surface.Report));
        }

        return changes;
    }
}
