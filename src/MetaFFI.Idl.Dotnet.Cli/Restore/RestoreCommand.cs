using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Xml.Linq;
using MetaFFI.Idl.Dotnet.Cli.Shell;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using MetaFFI.Idl.Dotnet.Text;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Cli.Restore;

/// <summary>Has the SDK restore packages, with the NuGet settings of the current folder. Nothing else here uses the network.</summary>
internal static class RestoreCommand
{
    /// <summary>The project names no package itself: it reads them from the environment, so a name is only ever data.</summary>
    private const string IdVariable = "METAFFI_RESTORE_ID";
    private const string VersionVariable = "METAFFI_RESTORE_VERSION";
    private const string FolderVariable = "METAFFI_RESTORE_FOLDER";

    /// <summary>NuGet says this only once the package is in the cache, where it can be read.</summary>
    private const string NoCompatibleBuild = "NU1202";

    private const string SdkIsTooOld = "NETSDK1045";

    public static Command Create()
    {
        var packages = new Argument<string[]>("packages")
        {
            Description = "Each as Name@version, or as Name for its newest release",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("restore", "Put packages and their dependencies in the NuGet cache. Needs the .NET SDK") { packages };
        command.SetAction(parsed => Terminal.Run("restore", () => Restore([.. parsed.GetRequiredValue(packages).Select(Parse)])));
        return command;
    }

    private static (string Id, NuGetVersion? Version) Parse(string package)
    {
        string[] parts = package.Split('@', 2);
        NuGetVersion? version = null;
        return PackageCache.IsValidId(parts[0]) && (parts.Length == 1 || NuGetVersion.TryParse(parts[1], out version))
            ? (parts[0], version)
            : throw ExtractionException.For(package, "this is not a package; give it as Name@version, such as Newtonsoft.Json@13.0.3");
    }

    /// <summary>One at a time, since each is later loaded with the versions that it asks for by itself.</summary>
    private static int Restore((string Id, NuGetVersion? Version)[] packages)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("metaffi-restore-");
        try
        {
            string project = Path.Join(folder.FullName, "restore.csproj");
            Project().Save(project);
            foreach ((int index, (string id, NuGetVersion? version)) in packages.Index())
            {
                string name = version is null ? id : $"{id}@{version.ToNormalizedString()}";
                Console.Error.WriteLine($"[{index + 1}/{packages.Length}] Restoring {name}");
                Run(project, name, id, version is null ? "*" : $"[{version.ToNormalizedString()}]");
                Terminal.WriteText(output => output.WriteLine(FindInCache(name)));
            }

            return Terminal.Success;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string FindInCache(string name)
    {
        var installation = new Installation(Environment.GetEnvironmentVariable);
        var cache = new PackageCache(NuGetSettings.PackageFolders(Environment.CurrentDirectory, installation.Variables, _ => { }));
        return NamedInput.FindPackage(name, cache)
            ?? throw ExtractionException.For(name, $"it was restored, but not into {cache.Roots[0]}");
    }

    private static XElement Project() => new(
        "Project",
        new XAttribute("Sdk", "Microsoft.NET.Sdk"),
        new XElement(
            "PropertyGroup",
            new XElement("TargetFramework", Frameworks.FolderNameOf(Frameworks.Current)),
            new XElement("RestoreRootConfigDirectory", $"$({FolderVariable})"),
            new XElement("AssetTargetFallback", string.Join(';', Frameworks.OtherConsumers.Prepend("$(AssetTargetFallback)"))),
            new XElement("DisableTransitiveFrameworkReferenceDownloads", "true"),
            new XElement("NuGetAudit", "false"),
            new XElement("NoWarn", "NU1510;NU1701")),
        new XElement(
            "ItemGroup",
            new XElement(
                "PackageReference", new XAttribute("Include", $"$({IdVariable})"), new XAttribute("Version", $"$({VersionVariable})"))));

    private static void Run(string project, string name, string id, string range)
    {
        // Whatever lies above the temporary folder is not ours to import.
        string[] arguments =
        [
            "restore", project, "--nologo", "--disable-build-servers", "-noAutoResponse", "-tl:off",
            "-p:ImportDirectoryBuildProps=false", "-p:ImportDirectoryBuildTargets=false", "-p:ImportDirectoryPackagesProps=false",
        ];
        var start = new ProcessStartInfo(DotnetCommand(), arguments)
        {
            RedirectStandardOutput = true,
            WorkingDirectory = Path.GetDirectoryName(project),
            Environment = { [IdVariable] = id, [VersionVariable] = range, [FolderVariable] = Escape(Environment.CurrentDirectory) },
        };
        try
        {
            using Process process = Process.Start(start) ?? throw new Win32Exception();
            var errorCodes = new HashSet<string>();
            while (process.StandardOutput.ReadLine() is { } line)
            {
                errorCodes.UnionWith(line.Split(": error ").Skip(1).Select(error => error.Split(':')[0]));
                Console.Error.WriteLine(DisplayText.OneLine(line.Replace(project, name, StringComparison.Ordinal)));
            }

            process.WaitForExit();
            if (process.ExitCode != 0 && !errorCodes.SetEquals([NoCompatibleBuild]))
            {
                bool hasNuGetRun = errorCodes.Count > 0 && !errorCodes.Contains(SdkIsTooOld);
                string advice = hasNuGetRun ? "" : ". It needs the .NET 10 SDK";
                throw ExtractionException.For(name, $"'dotnet restore' failed, for the reason above{advice}");
            }
        }
        catch (Win32Exception error)
        {
            throw ExtractionException.For(name, "restoring needs the .NET 10 SDK, and 'dotnet' was not found. See https://dot.net", error);
        }
    }

    /// <summary>MSBuild reads a variable as escaped text.</summary>
    private static string Escape(string text) => string.Concat(text.Select(c => "%$@;'*?()".Contains(c) ? $"%{(int)c:X2}" : $"{c}"));

    private static string DotnetCommand()
    {
        string? root = new Installation(Environment.GetEnvironmentVariable).DotnetRoot;
        string command = Path.Join(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        return root is not null && File.Exists(command) ? command : "dotnet";
    }
}
