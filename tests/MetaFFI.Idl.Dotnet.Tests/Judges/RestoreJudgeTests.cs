using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Inputs.Assemblies;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

/// <summary>The files that we choose are those that NuGet and the SDK choose.</summary>
public sealed class RestoreJudgeTests : IDisposable
{
    private static readonly Installation ThisMachine = new(Environment.GetEnvironmentVariable, Places.Framework);

    private static readonly string[] FrameworkNames =
        ["net45", "net462", "net48", "netstandard1.3", "netstandard2.0", "netstandard2.1", "netcoreapp3.1", "net6.0", "net8.0", "net8.0-windows7.0", "net10.0", "net11.0"];

    private static readonly string[] RuntimeNames = ["any", "unix", "linux", "linux-x64", "linux-arm64", "linux-musl-x64", "win", "osx"];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ClosedXML@0.105.1")]
    [InlineData("CsvHelper@34.0.0")]
    [InlineData("FSharp.Core@11.0.101")]
    [InlineData("HtmlAgilityPack@1.13.1")]
    [InlineData("Humanizer.Core.fr@3.0.10")]
    [InlineData("Microsoft.CodeAnalysis.CSharp@5.12.0")]
    [InlineData("Microsoft.Data.Sqlite@11.0.0")]
    [InlineData("MimeKit@4.18.2")]
    [InlineData("Newtonsoft.Json@13.0.3")]
    [InlineData("Serilog.Sinks.File@7.0.0")]
    [InlineData("SixLabors.ImageSharp@2.1.13")]
    [InlineData("System.Data.SqlClient@4.8.6")]
    public void For_a_real_package_they_are_the_sdks_after_its_conflict_resolution(string package)
    {
        string[] arguments = ["msbuild", Project([package]), "-restore", "-nodeReuse:false", "-t:ResolveReferences", "-getItem:ReferencePath,ReferenceCopyLocalPaths"];
        JsonNode items = JsonNode.Parse(Command.Run("dotnet", arguments, null, ("NUGET_PACKAGES", Places.Packages)).Succeeded().Output)!["Items"]!;
        IEnumerable<string> Theirs(string item) => items[item]!.AsArray().Where(each => each!["FrameworkReferenceName"] is null && (string?)each["AssetType"] != "resources")
            .Select(each => (string)each!["Identity"]!);

        using var inputs = new InputSet(new ExtractionOptions(), ThisMachine) { AllowsEmptyPackage = true };
        inputs.Open(package, default);
        DependencySearch around = inputs.Dependencies.Search;
        IEnumerable<string> Ours(bool toRun) => around.Libraries.SelectMany(library => toRun ? library.Runtime : library.Compile)
            .Select(file => around.Candidates(Path.GetFileNameWithoutExtension(file.Name), toRun, each => inputs.Dependencies.TryOpen(each)?.Manifest.Version).First())
            .Where(choice => !choice.IsOfFramework).Select(choice => choice.File.Path);

        Ours(toRun: false).Should().Contain(Theirs("ReferencePath")).And.BeSubsetOf([.. Theirs("ReferencePath"), .. Theirs("ReferenceCopyLocalPaths")]);
        Ours(toRun: true).Concat(around.Libraries.SelectMany(library => library.Native).Select(file => file.Path)).Should().BeEquivalentTo(Theirs("ReferenceCopyLocalPaths"));
    }

    /// <summary>One restore judges many graphs at once, each with package names of its own.</summary>
    [Fact]
    public void For_generated_layouts_and_graphs_they_are_those_of_the_assets_file()
    {
        var random = new Random(13);
        string[] roots = [.. Enumerable.Range(0, 100).Select(graph => WriteGraph(random, $"G{graph}"))];
        _folder.Write("nuget.config", """<configuration><packageSources><clear/><add key="feed" value="feed"/></packageSources></configuration>""");

        // Some packages suit no current project. That fails the restore, which still says what it chose.
        Command.Run("dotnet", ["restore", Project(roots), "--disable-build-servers"], null, ("NUGET_PACKAGES", _folder["cache"]));
        JsonObject target = JsonNode.Parse(File.ReadAllText(_folder["obj/project.assets.json"]))!["targets"]!.AsObject().Single(each => each.Key.Contains('/')).Value!.AsObject();
        string[] theirs = [..
            from library in target
            from kind in (string[])["compile", "runtime", "native"]
            from asset in library.Value![kind]?.AsObject() ?? []
            where !asset.Key.EndsWith("_._", StringComparison.Ordinal)
            select $"{kind} {library.Key.ToLowerInvariant()}/{asset.Key}"];

        var graph = new PackageGraph(new PackageCache([_folder["cache"]]), Frameworks.Current, ThisMachine.Runtimes, _ => false);
        string[] ours = [..
            from library in graph.Resolve("project", [.. roots.Select(root => new PackageDependency(root.Split('@')[0], VersionRange.Parse("1.0.0"), AssetFlow.All))])
            from kind in new[] { (Flow: AssetFlow.Compile, Files: library.Files.Compile), (Flow: AssetFlow.Runtime, Files: library.Files.Runtime), (Flow: AssetFlow.Native, Files: library.Files.Native) }
            where library.Flow.HasFlag(kind.Flow)
            from file in kind.Files
            select $"{kind.Flow.ToString().ToLowerInvariant()} {Path.GetRelativePath(_folder["cache"], file.Path)}"];

        theirs.Should().HaveCountGreaterThan(300);
        string.Join('\n', theirs.Except(ours).Select(line => $"only NuGet: {WithLayout(line)}").Concat(ours.Except(theirs).Select(line => $"only we: {WithLayout(line)}"))).Should().BeEmpty();
    }

    private static string Pick(Random random, string[] names) => names[random.Next(names.Length)];

    private string WithLayout(string asset)
    {
        string package = _folder["cache/" + string.Join('/', asset.Split(' ')[1].Split('/')[..2])];
        return $"{asset} of {string.Join(' ', Directory.GetDirectories(package).SelectMany(each => Directory.GetFiles(each, "*", SearchOption.AllDirectories)).Select(file => file[(package.Length + 1)..]))}";
    }

    /// <summary>A package depends only on later ones, so there is no cycle.</summary>
    private string WriteGraph(Random random, string prefix)
    {
        const int Size = 5;
        foreach ((int index, string version) in Enumerable.Range(0, Size).SelectMany(index => (IEnumerable<(int, string)>)[(index, "1.0.0"), (index, "2.0.0"), (index, "3.0.0")]))
        {
            string Dependencies() => string.Concat(Enumerable.Range(index + 1, Size - index - 1).Where(_ => random.Next(2) == 0).Select(other =>
                $"""<dependency id="{prefix}.P{other}" version="{Pick(random, ["1.0.0", "1.5.0", "2.0.0", "3.0.0"])}" {Pick(random, ["", "", "", "exclude='Compile'", "include='Runtime,Native'"])}/>"""));
            string groups = random.Next(2) == 0
                ? Dependencies()
                : string.Concat(random.GetItems(FrameworkNames, 3).Distinct().Select(framework => $"<group targetFramework='{framework}'>{Dependencies()}</group>"));
            string references = random.Next(4) == 0 ? "<references><reference file='A.dll'/></references>" : "";
            string id = $"{prefix}.P{index}";
            string nuspec = $"<package><metadata><id>{id}</id><version>{version}</version><authors>-</authors><description>-</description>"
                + $"<dependencies>{groups}</dependencies>{references}</metadata></package>";
            IEnumerable<string> files = Enumerable.Range(0, random.Next(1, 9)).Select(_ => Pick(random, ["lib/F", "lib/F", "lib/F", "ref/F", "runtimes/R/lib/F", "runtimes/R/native"])
                .Replace("F", Pick(random, FrameworkNames), StringComparison.Ordinal).Replace("R", Pick(random, RuntimeNames), StringComparison.Ordinal)
                + Pick(random, ["/A.dll", "/A.dll", "/B.dll", "/_._", "/A.xml"])).Distinct();
            _folder.Write($"feed/{id}.{version}.nupkg", Zip.Of([($"{id}.nuspec", Encoding.UTF8.GetBytes(nuspec)), .. files.Select(file => (file, Array.Empty<byte>()))]));
        }

        return $"{prefix}.P0@1.0.0";
    }

    private string Project(string[] packages) => _folder.Write("project.csproj", $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <TargetFramework>net10.0</TargetFramework>
            <RuntimeIdentifier>{RuntimeInformation.RuntimeIdentifier}</RuntimeIdentifier>
            <CopyLocalLockFileAssemblies>true</CopyLocalLockFileAssemblies>
            <NuGetAudit>false</NuGetAudit>
          </PropertyGroup>
          <ItemGroup>{string.Concat(packages.Select(each => each.Split('@')).Select(each => $"<PackageReference Include='{each[0]}' Version='{each[1]}' />"))}</ItemGroup>
        </Project>
        """);
}
