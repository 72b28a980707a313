using System.Text.Json;
using System.Text.Json.Nodes;

namespace MetaFFI.Idl.Dotnet.Tests.Package;

internal sealed record Finding(string File, int Line, string Message);

internal static class Pyright
{
    /// <summary>The errors in a folder's files, with the installed wheel and a tree of stubs to import from.</summary>
    public static Finding[] Check(string folder, string tree)
    {
        var settings = new { extraPaths = new[] { tree }, pythonVersion = "3.11", typeCheckingMode = "standard", reportDeprecated = "error" };
        File.WriteAllText(Path.Join(folder, "pyrightconfig.json"), JsonSerializer.Serialize(settings));
        string[] arguments = ["--outputjson", "--pythonpath", Wheel.Python, "--project", folder];
        Command run = Command.Run(Places.Artifact("npm/node_modules/.bin/pyright"), arguments, folder, ("NODE_OPTIONS", "--max-old-space-size=6000"));
        run.ExitCode.Should().BeInRange(0, 1, run.Errors);
        JsonNode report = JsonNode.Parse(run.Bytes)!;
        ((int)report["summary"]!["filesAnalyzed"]!).Should().BePositive();
        return
        [
            .. from each in report["generalDiagnostics"]!.AsArray()
               where (string)each!["severity"]! == "error"
               select new Finding(Path.GetRelativePath(folder, (string)each["file"]!), (int)each["range"]!["start"]!["line"]!, (string)each["message"]!),
        ];
    }
}
