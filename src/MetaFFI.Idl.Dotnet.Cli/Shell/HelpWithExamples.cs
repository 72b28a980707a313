using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MetaFFI.Idl.Dotnet.Cli.Shell;

/// <summary>The stock help, then examples of the command that was asked about.</summary>
internal sealed class HelpWithExamples(HelpAction stock) : SynchronousCommandLineAction
{
    private static readonly string[] Examples =
    [
        "extract bin/Release/net10.0/MyLibrary.dll -o MyLibrary.json",
        "extract Newtonsoft.Json@13.0.3 --host python3 --indent",
        "extract System.Runtime --include System.Math --docs false",
        "list System.Text.Json --include '*.JsonDocument'",
        "list MyLibrary.1.2.0.nupkg --framework net8.0",
        "diff MyLibrary.json bin/Release/net10.0/MyLibrary.dll",
        "diff Newtonsoft.Json@13.0.1 Newtonsoft.Json@13.0.3",
        "diff Newtonsoft.Json@13.0.1 Newtonsoft.Json@13.0.3 --for dotnet",
        "stubs Newtonsoft.Json@13.0.3 MyLibrary.dll -o typings",
        "restore Newtonsoft.Json@13.0.3 CsvHelper",
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(HelpOption help) => help.Action = new HelpWithExamples(new HelpAction());

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = stock.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example
            in Examples.Where(example => command is RootCommand || example.StartsWith(command.Name, StringComparison.Ordinal)))
        {
            output.WriteLine($"  metaffi-idl-dotnet {example}");
        }

        output.WriteLine();
        output.WriteLine("Exit codes: 0 success, 1 diff found a breaking change, 2 usage or input error.");
        return exitCode;
    }
}
