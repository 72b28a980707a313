using System.CommandLine;
using MetaFFI.Idl.Dotnet.Cli.Reports;

namespace MetaFFI.Idl.Dotnet.Cli;

internal static class DiffCommand
{
    public static Command Create()
    {
        Argument<string> old = OptionFlags.Input("old", "Anything that extract takes, or a saved IDL file");
        Argument<string> now = OptionFlags.Input("new", "The same. The flags apply to whichever is not a saved file");
        var command =
            new Command("diff", "Compare two versions of an API and say which version step it needs. Exits 1 on a break") { old, now };
        var flags = new OptionFlags(command);
        command.SetAction(parsed => Terminal.Run(
            parsed.GetRequiredValue(now),
            () => Compare(parsed.GetRequiredValue(old), parsed.GetRequiredValue(now), flags.Read(parsed))));
        return command;
    }

    private static int Compare(string oldPath, string newPath, ExtractionOptions options)
    {
        (SavedIdl? old, SavedIdl? now) = (SavedIdl.TryLoad(oldPath), SavedIdl.TryLoad(newPath));
        if (old is not null && now is not null && old.IsFlat != now.IsFlat)
        {
            throw ExtractionException.For(newPath, $"it is not in the same layout as {oldPath}; extract one of them again");
        }

        // Only like can be compared with like, so a saved file decides the layout.
        options = (old ?? now) is { } saved ? options with { Layout = saved.IsFlat ? IdlLayout.Flat : IdlLayout.Classes } : options;
        var diff = new ApiDiff(old ?? Terminal.ExtractApi(oldPath, options), now ?? Terminal.ExtractApi(newPath, options));
        Terminal.WriteText(diff.Write);
        return diff.Step == VersionStep.Major ? Terminal.BreakingChange : Terminal.Success;
    }
}
