using System.CommandLine;
using MetaFFI.Idl.Dotnet.Cli.Reports;

namespace MetaFFI.Idl.Dotnet.Cli;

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
            SavedIdl idl = SavedIdl.TryLoad(path) ?? Terminal.ExtractApi(path, options);
            Terminal.WriteText(text => new ApiListing(text).Write(idl));
            return Terminal.Success;
        }));
        return command;
    }
}
