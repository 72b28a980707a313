using System.CommandLine;
using MetaFFI.Idl.Dotnet.Cli.Shell;
using MetaFFI.Idl.Dotnet.Output;

namespace MetaFFI.Idl.Dotnet.Cli.Extract;

internal static class ExtractCommand
{
    public static Command Create()
    {
        Argument<string> input = OptionFlags.Input(
            "input", "An assembly, a .nupkg or .zip, a folder, or a name such as System.Text.Json or Newtonsoft.Json@13.0.3");
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "file",
            Description = "Replace this file, atomically, instead of writing to standard output",
        };
        var indent = new Option<bool>("--indent") { Description = "Indent the JSON" };
        var command =
            new Command("extract", "Write the IDL as JSON: with no flags, the same bytes as the plugin gives") { input, output, indent };
        var flags = new OptionFlags(command);
        command.SetAction(parsed => Terminal.Run(parsed.GetRequiredValue(input), () =>
        {
            using var json = new MallocStream();
            Terminal.Extract(new Extraction(parsed.GetRequiredValue(input), flags.Read(parsed)), json);
            Action<Stream> write = parsed.GetValue(indent)
                ? stream => IndentedJson.Write(json.Written, stream)
                : stream => stream.Write(json.Written);
            if (parsed.GetValue(output) is { } file and not "-")
            {
                OutputFile.Write(file, write);
            }
            else
            {
                Terminal.WriteOutput(write);
            }

            return Terminal.Success;
        }));
        return command;
    }
}
