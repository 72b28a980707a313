using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using MetaFFI.Idl.Dotnet.Harness.HandBuilt;

namespace MetaFFI.Idl.Dotnet.Harness.Fuzzing;

/// <summary>Sends damaged files through the native library. A case follows from its number alone, so any can be run again by itself.</summary>
public sealed partial class FuzzRun : IDisposable
{
    private static readonly string[] OptionSets = ["", "", "layout=flat", "inherited=true", "inherited=true,layout=flat,delegates=callable", "exclude=*.Add", "host=jvm", "protected=true,attributes=true", "protected=true,attributes=true,inherited=true"];

    private static readonly byte[][] Wrappers = ["XALZ"u8.ToArray(), "WbIL"u8.ToArray(), "\0asm\u0001\0\0\0"u8.ToArray()];

    private readonly ScratchFolder _folder = new();
    private readonly byte[] _library = File.ReadAllBytes(Places.Fixture("CSharp"));
    private readonly byte[] _docs = File.ReadAllBytes(Path.ChangeExtension(Places.Fixture("CSharp"), ".xml"));
    private readonly byte[] _dependency = File.ReadAllBytes(Places.Fixture("Dependency"));
    private readonly byte[] _deps = Encoding.UTF8.GetBytes("""{"targets":{"net10.0":{"A/1.0.0":{"runtime":{"lib/net8.0/A.dll":{}}},"B/1.0.0":{}}}}""");
    private readonly byte[] _settings = Encoding.UTF8.GetBytes(
        """<configuration><config><add key="globalPackagesFolder" value="%HOME%\p"/></config><fallbackPackageFolders><clear/><add key="a" value="b"/></fallbackPackageFolders></configuration>""");
    private readonly byte[][] _assemblies;
    private PluginProcess _plugin;

    public FuzzRun()
    {
        _assemblies =
        [
            _library, _library, _library, _dependency, File.ReadAllBytes(Places.Fixture("FSharp")), File.ReadAllBytes(Places.Fixture("VisualBasic")),
            OddAssemblies.Oddities(), File.ReadAllBytes(Path.Join(Places.Framework, "System.Threading.Timer.dll")),
        ];

        // Enough of .NET to resolve types in. With its reference pack, each case would mostly read sound documentation.
        foreach (string name in (string[])["System.Runtime.dll", "System.Private.CoreLib.dll"])
        {
            _folder.Copy(Path.Join(Places.Framework, name), $"dotnet/shared/Microsoft.NETCore.App/10.0.0/{name}");
        }

        _plugin = StartPlugin();
    }

    public int Successes { get; private set; }

    public int Errors { get; private set; }

    public List<string> Findings { get; } = [];

    public void Run(int caseNumber)
    {
        var random = new Random(caseNumber);
        var mutator = new Mutator(random);
        string options = OptionSets[random.Next(OptionSets.Length)];
        (string path, byte[]? source, bool mustSucceed) = random.Next(21) switch
        {
            < 12 => ("damaged.dll", mutator.DamageAssembly(_assemblies[random.Next(_assemblies.Length)]), false),
            < 14 => ("damaged.nupkg", mutator.DamageArchive(Package(_dependency, nuspec => nuspec)), false),
            < 15 => ("damaged.nupkg", Package(_dependency, mutator.DamageText), false),
            < 16 => (Beside(mutator.DamageAssembly(_dependency), _docs, mutator.DamageText(_deps)), null, !options.Contains("inherited", StringComparison.Ordinal)),
            < 17 => (InProject(mutator.DamageText(_deps), mutator.DamageText(_settings)), null, true),
            20 => ("damaged.dll", [.. Wrappers[random.Next(Wrappers.Length)], .. mutator.DamageText(_dependency)], false),
            _ => (Beside(_dependency, mutator.DamageText(_docs), _deps), (byte[]?)null, true),
        };

        try
        {
            if (Judge(_plugin.Call(path, source, options), path, mustSucceed) is { } finding)
            {
                Findings.Add($"case {caseNumber}: {finding}");
            }
        }
        catch (InvalidOperationException crash)
        {
            Findings.Add($"case {caseNumber}: {crash.Message}");
            _plugin.Dispose();
            _plugin = StartPlugin();
        }
    }

    public void Dispose()
    {
        _plugin.Dispose();
        _folder.Dispose();
    }

    [GeneratedRegex(@"internal error|not enough memory|\(Parameter '|Object reference|Arg_|Index was")]
    private static partial Regex OurOwnBug();

    private static byte[] Package(byte[] assembly, Func<byte[], byte[]> alterNuspec)
    {
        (string name, byte[] nuspec) = Zip.Nuspec("Damaged", """<group targetFramework=".NETStandard2.0"><dependency id="Newtonsoft.Json" version="[13.0.3, )"/></group>""");
        return Zip.Of((name, alterNuspec(nuspec)), ("lib/net8.0/A.dll", assembly), ("ref/portable-net45+win8/A.dll", assembly), ("lib/net8.0/A.xml", "<doc/>"u8.ToArray()));
    }

    private PluginProcess StartPlugin() => new(("DOTNET_ROOT", _folder["dotnet"]), ("DOTNET_ROOT_X64", ""), ("DOTNET_ROOT_ARM64", ""));

    private string Beside(byte[] dependency, byte[] docs, byte[] deps)
    {
        _folder.Write("Fixtures.Dependency.dll", dependency);
        _folder.Write("Fixtures.CSharp.xml", docs);
        _folder.Write("Fixtures.CSharp.deps.json", deps);
        return _folder.Write("Fixtures.CSharp.dll", _library);
    }

    private string InProject(byte[] assets, byte[] settings)
    {
        _folder.Write("project/obj/project.assets.json", assets);
        _folder.Write("project/nuget.config", settings);
        return _folder.Write("project/bin/Fixtures.CSharp.dll", _library);
    }

    private bool NamesTheFile(string error, string path) =>
        error.StartsWith(Path.GetFullPath(path), StringComparison.Ordinal) || error.StartsWith(_folder["Fixtures.Dependency.dll"], StringComparison.Ordinal);

    private string? Judge(PluginAnswer answer, string path, bool mustSucceed)
    {
        if (answer.Error.Length > 0)
        {
            Errors++;
            return mustSucceed || OurOwnBug().IsMatch(answer.Error) || !NamesTheFile(answer.Error, path) ? answer.Error : null;
        }

        Successes++;
        try
        {
            using var json = JsonDocument.Parse(answer.Json, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return Utf8.IsValid(answer.Json) && json.RootElement.GetProperty("modules").GetArrayLength() > 0 ? null : "the JSON is not UTF-8, or has no module";
        }
        catch (JsonException error)
        {
            return $"invalid JSON: {error.Message}";
        }
    }
}
