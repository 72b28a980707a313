using System.Collections.Concurrent;

namespace MetaFFI.Idl.Dotnet.Tests.Package;

/// <summary>Installs the wheel as a user does: into a new virtual environment outside the checkout, with no index.</summary>
internal static class Wheel
{
    private static readonly ConcurrentDictionary<string, Lazy<string>> Installed = new();

    public static string File => Directory.GetFiles(Places.Artifact("packages"), "metaffi_dotnet-*-cp311-abi3-*.whl").OrderBy(System.IO.File.GetCreationTime).First();

    public static string QuickStarts => Path.Join(Places.Root, "tests/QuickStarts/package");

    public static string Python => PythonFor("python3");

    /// <summary>The usual one, and one of each other version from 3.11 on that is on PATH or in pyenv.</summary>
    public static IEnumerable<string> Interpreters
    {
        get
        {
            string pyenv = Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".pyenv/versions");
            IEnumerable<string> folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
                .Concat(Directory.Exists(pyenv) ? Directory.GetDirectories(pyenv).Select(version => Path.Join(version, "bin")) : []);
            return folders.Where(Directory.Exists).SelectMany(folder => Directory.GetFiles(folder, "python3.1?")).Prepend("python3")
                .Select(python => (python, Version: Command.Run(python, ["-c", "import ensurepip, sys, tomllib; print(sys.version_info[1])"]).Output))
                .Where(each => each.Version != "").DistinctBy(each => each.Version).Select(each => each.python);
        }
    }

    public static string PythonFor(string interpreter) => Installed.GetOrAdd(interpreter, _ => new(() => Install(interpreter, File))).Value;

    public static string Install(string interpreter, string what)
    {
        var folder = new ScratchFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        Command.Run(interpreter, ["-m", "venv", folder.Path]).Succeeded();
        Command.Run(folder["bin/python"], ["-m", "pip", "install", "--no-index", what]).Succeeded();
        return folder["bin/python"];
    }

    public static Command Run(string[] arguments, string folder, string? python = null, params (string, string?)[] more) => Command.Run(
        python ?? Python, arguments, folder, [("PYTHONUTF8", "1"), ("PYTHONDONTWRITEBYTECODE", "1"), ("LC_ALL", "C.UTF-8"), ("FIXTURE", Places.Fixture("Calls")), .. more]);
}
