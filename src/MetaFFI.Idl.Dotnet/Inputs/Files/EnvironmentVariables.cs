namespace MetaFFI.Idl.Dotnet.Inputs.Files;

/// <summary>The environment. An empty variable counts as unset.</summary>
internal sealed class EnvironmentVariables(Func<string, string?> read)
{
    public string? Home => Folder(OperatingSystem.IsWindows() ? "USERPROFILE" : "HOME");

    public string? this[string name] => read(name) is { Length: > 0 } value ? value : null;

    public string? Folder(string name) =>
        string.IsNullOrWhiteSpace(this[name]) ? null : Path.TrimEndingDirectorySeparator(Path.GetFullPath(this[name] ?? ""));
}
