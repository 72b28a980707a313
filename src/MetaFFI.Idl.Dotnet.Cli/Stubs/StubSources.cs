using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Cli.Shell;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>The IDL that a tree is made from: that of the inputs, of all that they depend on, and of the framework.</summary>
internal sealed class StubSources : IDisposable
{
    private readonly List<OpenDocument> _open = [];

    public StubSources(string[] inputs, ExtractionOptions environment)
    {
        var options = new ExtractionOptions { Protected = true, Docs = environment.Docs, References = environment.References };
        try
        {
            foreach (string input in inputs)
            {
                var extraction = new Extraction(input, options with { Framework = environment.Framework }) { WithDependencies = true };
                _open.Add(new OpenDocument(extraction));
            }

            PinnedInputs = [.. inputs.Zip(_open, (input, open) => Pin(input, open.Document.Source)).Distinct()];
            _open.InsertRange(0, inputs.Length == 0 ? [] : [new OpenDocument(new Extraction(FindFramework(), options))]);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The inputs as they can be loaded from any folder, each package with its version.</summary>
    public string[] PinnedInputs { get; }

    /// <summary>Of several builds of one assembly the newest, as in a project that has them all.</summary>
    public IdlModule[] ReadModules(Workers workers)
    {
        IdlModule[] all = [.. _open.SelectMany(open => open.Document.Modules)];
        workers.For(all.Length, index => _ = all[index].Tags);
        var builds = all.GroupBy(module => module.Tags[Tag.Assembly], StringComparer.OrdinalIgnoreCase);
        return [.. builds.Select(ofOne => ofOne.OrderByDescending(VersionOf).First())];

        static Version? VersionOf(IdlModule module) => Version.TryParse(module.Tags[Tag.Version], out Version? version) ? version : null;
    }

    public T Reading<T>(Func<T> read) => _open is [.., var last] ? last.Reading(read) : read();

    /// <summary>A missing assembly of the framework's own is one for another platform.</summary>
    public void Warn() => _open.Skip(1).ToList().ForEach(open => Terminal.Warn(open.Report()));

    public void Dispose() => _open.ForEach(open => open.Dispose());

    private static string Pin(string input, IdlSource source)
    {
        bool isName = NamedInput.CouldBeName(input) && !Path.Exists(input);
        bool isPackage = isName && Directory.Exists(source.FullPath);
        return isPackage ? $"{input.Split('@')[0]}@{Path.GetFileName(source.FullPath)}" : isName ? input : source.FullPath;
    }

    /// <summary>Only the SDK's reference pack has comments.</summary>
    private static string FindFramework()
    {
        var installation = new Installation(Environment.GetEnvironmentVariable);
        if (installation.SharedFrameworks is not [var shared, ..])
        {
            throw new ExtractionException("stubs need .NET 10, which was not found. Install it from https://dot.net, or set DOTNET_ROOT");
        }

        var frameworks = new FrameworkFolders(installation, new PackageCache([]), Frameworks.Current);
        return frameworks.ReferencePackFor(Path.Join(shared, "System.dll")) ?? shared;
    }
}
