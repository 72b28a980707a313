namespace MetaFFI.Idl.Dotnet.Tests.Support;

/// <summary>A test that is counted as skipped where a program, a file or the <c>$VARIABLE</c>, that it needs is absent.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsFactAttribute : FactAttribute
{
    public NeedsFactAttribute(string need)
    {
        bool isPresent = need.StartsWith('$')
            ? Environment.GetEnvironmentVariable(need[1..]) is { Length: > 0 }
            : File.Exists(need) || (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Join(folder, need)));
        Need = need;
        Skip = isPresent ? null : $"Needs {need}.";
    }

    public string Need { get; }
}
