namespace MetaFFI.Idl.Dotnet.Tests.Calls;

/// <summary>Runs a script that gets its functions from <c>bind</c>.</summary>
internal static class PythonHost
{
    public const string RealHomeVariable = "METAFFI_TEST_HOME";

    private static readonly (string, string?)[] Settings = [("PYTHONUTF8", "1"), ("PYTHONDONTWRITEBYTECODE", "1"), ("LC_ALL", "C.UTF-8")];

    public static string QuickStarts => Path.Join(Places.Root, "tests/QuickStarts/python");

    public static Command WithStandIn(string script, string folder, string argument) => WithStandIn(script, folder, argument, "python3");

    public static Command WithMetaFFI(string script, string folder, string argument) => WithMetaFFI(script, folder, argument, "python3");

    public static Command WithStandIn(string script, string folder, string argument, string python) => Command.Run(
        python,
        [Path.Join(Places.Root, "tests/Host/python_stubs.py"), Places.Artifact("host/xllr"), Places.RuntimePlugin, Places.CommandLine, script, argument],
        folder,
        Settings);

    public static Command WithMetaFFI(string script, string folder, string argument, string python)
    {
        string home = Environment.GetEnvironmentVariable(RealHomeVariable)!;
        return Command.Run(python, [script, argument], folder, [.. Settings, ("METAFFI_HOME", home), Before("PATH", home), Before("PYTHONPATH", QuickStarts)]);
    }

    private static (string, string?) Before(string variable, string folder) => (variable, folder + Path.PathSeparator + Environment.GetEnvironmentVariable(variable));
}
