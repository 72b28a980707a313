using System.Runtime.InteropServices;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>Chooses among target frameworks and runtimes by NuGet's rules.</summary>
internal static class Frameworks
{
    /// <summary>NuGet compares each framework with every other. No real package has a tenth of this.</summary>
    public const int MostOffered = 500;

    /// <summary>Fixed, and not what is installed, so that a package gives the same IDL on every machine.</summary>
    private static readonly string[] Targets = ["net10.0", "net10.0-windows99.0", "net99.0", "net481"];

    public static NuGetFramework Current => Parse(Targets[0]);

    /// <summary>This machine's runtime identifiers, the most specific first.</summary>
    public static string[] RuntimeIdentifiers()
    {
        string processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        string[] systems = OperatingSystem.IsWindows() ? ["win"] : [OperatingSystem.IsMacOS() ? "osx" : "linux", "unix"];
        return [.. systems.SelectMany(system => (string[])[$"{system}-{processor}", system]), "any"];
    }

    public static NuGetFramework Parse(string name)
    {
        try
        {
            return NuGetFramework.Parse(name);
        }
        catch (Exception error) when (error is ArgumentException or FrameworkException or FormatException or OverflowException)
        {
            return NuGetFramework.UnsupportedFramework;
        }
    }

    public static string FolderNameOf(NuGetFramework framework)
    {
        try
        {
            return framework.GetShortFolderName();
        }
        catch (FrameworkException)
        {
            return framework.DotNetFrameworkName;
        }
    }

    public static ExtractionException NotOffered(string path, string requested, IEnumerable<string> offered) => ExtractionException.For(
        path,
        $"it has no assemblies for framework '{requested}'; it offers "
            + $"{string.Join(", ", offered.Distinct().Order(StringComparer.Ordinal).DefaultIfEmpty("none"))}");

    public static NuGetFramework? Nearest(NuGetFramework target, IEnumerable<NuGetFramework> offered) =>
        new FrameworkReducer().GetNearest(target, offered.Where(framework => !framework.IsUnsupported).Distinct().Take(MostOffered));

    /// <summary>
    /// What a current .NET project would get; failing that a Windows, a later or a .NET Framework one; failing that the newest.
    /// </summary>
    public static NuGetFramework Best(IReadOnlyCollection<NuGetFramework> offered) => offered.Count == 1
        ? offered.First()
        : Targets.Select(target => Nearest(Parse(target), offered)).FirstOrDefault(nearest => nearest is not null)
            ?? offered.OrderBy(framework => framework.IsUnsupported).ThenByDescending(framework => framework.Version).First();
}
