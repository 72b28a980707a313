using System.Text.RegularExpressions;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

/// <summary>Each line of ChangeRules.txt is a namespace of one old and one new assembly, so that each judge runs once.</summary>
internal static partial class ChangeRules
{
    private static readonly string[][] Rules = [.. File.ReadLines(Path.Join(Places.Root, "tests/MetaFFI.Idl.Dotnet.Tests/Cli/ChangeRules.txt"))
        .Where(line => line is not ("" or ['#', ..])).Select(line => line.Split('|', StringSplitOptions.TrimEntries))];

    /// <summary>Column 1 is the old version, and 2 the new one.</summary>
    public static string Write(ScratchFolder folder, int column)
    {
        string name = $"{column}/Rules.dll";
        string source = string.Concat(Rules.Select((rule, index) => $"namespace Rule{index} {{ {rule[column]} }}\n"));
        return File.Exists(folder[name]) ? folder[name] : folder.Write(name, Compiler.Compile(source, "Rules"));
    }

    /// <summary>The reports must name exactly those rules whose marks are expected.</summary>
    public static void ShouldBe(Func<string, bool> isExpected, IEnumerable<string> reports)
    {
        ILookup<string, string> byRule = reports.ToLookup(report => RuleNumber().Match(report).Groups[1].Value);
        IEnumerable<string> wrong = Rules.Index().Where(rule => isExpected(rule.Item[0]) != byRule.Contains($"{rule.Index}"))
            .Select(rule => $"{string.Join(" | ", rule.Item)} => {byRule[$"{rule.Index}"].FirstOrDefault()}");
        Assert.True(!wrong.Concat(byRule[""]).Any(), string.Join('\n', wrong.Concat(byRule[""])));
    }

    [GeneratedRegex(@"\bRule(\d+)\.")]
    private static partial Regex RuleNumber();
}
