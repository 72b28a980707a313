using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>Where NuGet keeps packages for work in one folder: by its variables, else by the nearest <c>nuget.config</c>.</summary>
internal sealed class NuGetSettings
{
    public const string PackagesVariable = "NUGET_PACKAGES";

    private static readonly string[] FileNames = ["nuget.config", "NuGet.config", "NuGet.Config"];

    private readonly EnvironmentVariables _variables;
    private readonly OrderedDictionary<string, string> _config = new(StringComparer.OrdinalIgnoreCase);
    private readonly OrderedDictionary<string, string> _fallbacks = new(StringComparer.OrdinalIgnoreCase);

    private NuGetSettings(EnvironmentVariables variables) => _variables = variables;

    /// <summary>The global folder, then the fallback ones. With no <paramref name="folder"/>, only the user's settings count.</summary>
    public static List<string> PackageFolders(string? folder, EnvironmentVariables variables, Action<string> warn)
    {
        var settings = new NuGetSettings(variables);
        foreach (DiskFile file in settings.FilesFor(folder).DistinctBy(file => file.Path).Reverse())
        {
            file.ReadSettings(text => settings.Apply(text.Span, Path.GetDirectoryName(file.Path) ?? ""), warn);
        }

        string global = variables.Folder(PackagesVariable)
            ?? settings._config.GetValueOrDefault("globalPackagesFolder")
            ?? Path.Join(settings.Home, ".nuget", "packages");
        IEnumerable<string> fallbacks = variables["NUGET_FALLBACK_PACKAGES"]?.Split(';', StringSplitOptions.RemoveEmptyEntries)
            ?? settings._fallbacks.Values.Reverse();
        return [global, .. fallbacks];
    }

    private string? Home => _variables.Folder("DOTNET_CLI_HOME") ?? _variables.Home;

    /// <summary>The nearest first.</summary>
    private IEnumerable<DiskFile> FilesFor(string? folder)
    {
        string user = OperatingSystem.IsWindows() ? Path.Join(_variables["APPDATA"], "NuGet") : Path.Join(Home, ".nuget", "NuGet");
        string? machine = OperatingSystem.IsWindows() ? _variables["ProgramFiles(x86)"]
            : _variables["NUGET_COMMON_APPLICATION_DATA"] ?? (OperatingSystem.IsMacOS() ? "/Library/Application Support" : "/etc/opt");
        IEnumerable<DiskFile?> named = Folders.AndParents(folder).Append(user).Where(Path.IsPathFullyQualified)
            .Select(each => FileNames.Select(name => DiskFile.IfExists(Path.Join(each, name))).FirstOrDefault(file => file is not null));
        IEnumerable<string> others = new[] { Path.Join(user, "config"), Path.Join(machine, "NuGet", "Config") }
            .Where(Path.IsPathFullyQualified).SelectMany(each => Folders.Files(each, "*.config"));
        return named.OfType<DiskFile>().Concat(others.Select(path => new DiskFile(path)));
    }

    private void Apply(ReadOnlySpan<byte> xml, string folder)
    {
        var tokens = new XmlTokenizer(xml);
        OrderedDictionary<string, string>? section = null;
        bool isWhole = false;
        int depth = 0;
        int added = 0;
        while (tokens.Read())
        {
            if (tokens.Token == XmlToken.Start && depth == 1)
            {
                section = tokens.IsStart("config"u8) ? _config : tokens.IsStart("fallbackPackageFolders"u8) ? _fallbacks : null;
            }
            else if (tokens.IsStart("clear"u8) && depth == 2)
            {
                section?.Clear();
                added = 0;
            }
            else if (tokens.IsStart("add"u8) && depth == 2 && tokens.Attribute("key"u8) is { } key
                && tokens.Attribute("value"u8) is { } value)
            {
                // The list is read backwards, so that a nearer file's folders come first and keep their own order.
                section?.Remove(key);
                section?.Insert(Math.Max(0, section.Count - (section == _fallbacks ? added++ : 0)), key, PathOf(value, folder));
            }

            depth += tokens switch { { Token: XmlToken.Start, IsEmptyElement: false } => 1, { Token: XmlToken.End } => -1, _ => 0 };
            isWhole |= depth == 0 && tokens.Token != XmlToken.Text && tokens.Value.SequenceEqual("configuration"u8);
        }

        if (!isWhole)
        {
            throw new MalformedXmlException("there is no whole <configuration> element");
        }
    }

    /// <summary>NuGet expands <c>%NAME%</c> and takes either slash, on every system.</summary>
    private string PathOf(string value, string folder)
    {
        string[] parts = value.Split('%');
        for (int i = 1; i < parts.Length; i += 2)
        {
            bool isClosed = i + 1 < parts.Length;
            parts[i] = (isClosed && parts[i].Length > 0 ? _variables[parts[i]] : null) ?? (isClosed ? $"%{parts[i]}%" : $"%{parts[i]}");
        }

        return Path.TrimEndingDirectorySeparator(Path.GetFullPath(string.Concat(parts).Replace('\\', '/'), folder));
    }
}
