using System.CommandLine;
using MetaFFI.Idl.Dotnet.Cli.Shell;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

internal static class StubsCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("inputs")
        {
            Description = "Anything that extract takes. Their dependencies and the framework come too",
        };
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "folder",
            Description = "Where the tree goes. It replaces an earlier one, and touches no other file",
            Required = true,
        };
        var taken = new Option<string>("--taken")
        {
            HelpName = "file",
            Description = "Python modules that the tree must not hide: a name, a tab and where it is, on each line",
        };
        var remove = new Option<bool>("--remove") { Description = "Take the tree out of the folder" };
        var command = new Command("stubs", "Write typed Python stubs, for the package metaffi_dotnet") { inputs, output, taken, remove };
        command.SetAction(parsed => Terminal.Run(parsed.GetRequiredValue(output), () =>
        {
            string[] given = parsed.GetValue(inputs) ?? [];
            if (Array.Find(given, input => input.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
            {
                return Terminal.Fail($"Unknown option '{unknown}'. See 'metaffi-idl-dotnet stubs --help'.");
            }

            if (parsed.GetValue(remove) == given.Length > 0)
            {
                return Terminal.Fail("Give either inputs or --remove. See 'metaffi-idl-dotnet stubs --help'.");
            }

            using var sources = new StubSources(given, OptionsParser.FromEnvironment());
            Write(sources, parsed.GetRequiredValue(output), parsed.GetValue(taken) is { } file ? File.ReadAllLines(file) : []);
            return Terminal.Success;
        }));
        return command;
    }

    private static void Write(StubSources sources, string folder, string[] taken)
    {
        var workers = Workers.ForThisMachine();
        int written = 0;
        using (new Progress(() => $"Writing stubs: {written} namespaces so far"))
        {
            using var tree = new StubTree(folder);
            TypeCatalog catalog = sources.Reading(() => new TypeCatalog(sources.ReadModules(workers), tree.NameComparer, workers));
            tree.CheckForClashes(catalog.Namespaces.Select(each => each.Name), taken);
            workers.For(catalog.Namespaces.Length, index =>
            {
                StubNamespace space = catalog.Namespaces[index];
                tree.Stage(space.Name, sources.Reading(() => ModuleWriter.Write(space, catalog)));
                Interlocked.Increment(ref written);
            });
            tree.Commit(sources.PinnedInputs);
        }

        sources.Warn();
    }
}
