using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using MetaFFI.Idl.Dotnet.Cli.Diff;
using MetaFFI.Idl.Dotnet.Cli.Extract;
using MetaFFI.Idl.Dotnet.Cli.Listing;
using MetaFFI.Idl.Dotnet.Cli.Restore;
using MetaFFI.Idl.Dotnet.Cli.Shell;
using MetaFFI.Idl.Dotnet.Cli.Stubs;

using var console = new Utf8Console();
var root = new RootCommand("Turns .NET assemblies, NuGet packages and build folders into MetaFFI IDL. It runs none of their code.")
{
    ExtractCommand.Create(),
    ListCommand.Create(),
    DiffCommand.Create(),
    StubsCommand.Create(),
    RestoreCommand.Create(),
};
HelpWithExamples.AddTo(root.Options.OfType<HelpOption>().Single());

// A path may start with @, so there are no response files.
ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is ParseErrorAction)
{
    string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
    return Terminal.Fail($"{string.Join(" ", parsed.Errors.Select(error => error.Message))} See 'metaffi-idl-dotnet {command}--help'.");
}

return parsed.Invoke();
