using System.CommandLine;

namespace MetaFFI.Idl.Dotnet.Cli.Shell;

/// <summary>A flag for each of the plugin's options. They are laid over the environment variable, which the plugin reads too.</summary>
internal sealed class OptionFlags
{
    private readonly Option<string[]>[] _flags =
    [
        Flag("host", "python3|jvm|go|cpp", "The flat layout, fitted to that language's stubs, with the module Dotnet"),
        Flag("layout", "classes|flat", "flat gives only functions and globals, for working stubs [default: classes]"),
        Flag("include", "pattern", "Keep only the types or members whose full names match. Repeat it, or join with ';'"),
        Flag("exclude", "pattern", "Leave out the types or members whose full names match. Repeat it, or join with ';'"),
        Flag("framework", "tfm", "The target framework to take from a package or folder [default: the best]"),
        Flag("references", "folder", "Another folder to look for dependencies in. Repeat it, or join with ';'"),
        Flag("delegates", "handle|callable", "The MetaFFI type of a delegate [default: handle]"),
        Flag("output_limit", "bytes", "The most IDL to write, such as 900MB [default: grows with the input]"),
    ];

    private readonly Option<bool> _docs = new("--docs") { Description = "Read XML documentation; '--docs false' does not [default: true]" };
    private readonly Option<bool> _inherited = new("--inherited") { Description = "Add the public members of base types" };

    private readonly Option<bool> _protected = new("--protected") { Description = "Add the members that only a subclass sees" };
    private readonly Option<bool> _attributes = new("--attributes") { Description = "List the attributes that have no tag of their own" };

    public OptionFlags(Command command)
    {
        foreach (Option option in (Option[])[.. _flags, _docs, _inherited, _protected, _attributes])
        {
            command.Options.Add(option);
        }
    }

    public static Argument<string> Input(string name, string description)
    {
        // Else a mistyped flag would be taken for the input.
        var argument = new Argument<string>(name) { Description = description };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] unknown }])
            {
                result.AddError($"Unknown option '{unknown}'.");
            }
        });
        return argument;
    }

    public ExtractionOptions Read(ParseResult parsed)
    {
        ExtractionOptions options = OptionsParser.FromEnvironment();
        foreach (Option<string[]> flag in _flags)
        {
            options = (parsed.GetValue(flag) ?? [])
                .Aggregate(options, (sofar, value) => OptionsParser.Set(sofar, flag.Name[2..].Replace('-', '_'), value));
        }

        return options with
        {
            Docs = Given(_docs) ?? options.Docs,
            Inherited = Given(_inherited) ?? options.Inherited,
            Protected = Given(_protected) ?? options.Protected,
            Attributes = Given(_attributes) ?? options.Attributes,
        };

        bool? Given(Option<bool> flag) => parsed.GetResult(flag) is { Implicit: false } ? parsed.GetValue(flag) : null;
    }

    private static Option<string[]> Flag(string key, string valueName, string description)
    {
        string[] aliases = key.Contains('_') ? ["--" + key] : [];
        return new("--" + key.Replace('_', '-'), aliases)
        {
            HelpName = valueName,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
        };
    }
}
