using System.CommandLine;
using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Cli.Shell;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Output;

namespace MetaFFI.Idl.Dotnet.Cli.Listing;

internal static class ListCommand
{
    public static Command Create()
    {
        Argument<string> input = OptionFlags.Input("input", "Anything that extract takes, or a saved IDL file");
        var command =
            new Command("list", "Show the API as a tree of signatures, with counts and the members that cannot be bound") { input };
        var flags = new OptionFlags(command);
        command.SetAction(parsed => Terminal.Run(parsed.GetRequiredValue(input), () =>
        {
            string path = parsed.GetRequiredValue(input);
            ExtractionOptions options = flags.Read(parsed);
            if (IdlFile.TryLoad(path) is { } saved)
            {
                ListSaved(path, saved, new TypeFilter(options));
            }
            else
            {
                List(new Extraction(path, options with { Docs = false }));
            }

            return Terminal.Success;
        }));
        return command;
    }

    private static void ListSaved(string path, IdlDocument saved, TypeFilter filter)
    {
        IdlDocument kept = new ModelFilter(filter).Apply(saved);
        filter.ThrowIfAnyMatchedNothing(path);
        Terminal.WriteText(text => new ApiListing(text).Write(kept));
    }

    /// <summary>All of it is collected first, so that a failure writes nothing.</summary>
    private static void List(Extraction extraction)
    {
        using var collected = new MallocStream();
        using var open = new OpenDocument(extraction);
        ExtractionReport report = open.Reading(() =>
        {
            using var progress = Progress.OfReading(extraction.Input, collected);
            var text = new StreamWriter(new LimitedStream(collected, open.Limit));
            new ApiListing(text).Write(open.Document);
            text.Flush();
            return open.Report();
        });
        Terminal.Warn(report);
        Terminal.WriteOutput(output => output.Write(collected.Written));
    }
}
