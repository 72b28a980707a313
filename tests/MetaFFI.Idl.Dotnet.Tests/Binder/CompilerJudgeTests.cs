using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Members;
using Microsoft.CodeAnalysis;
using Xunit.Abstractions;

namespace MetaFFI.Idl.Dotnet.Tests.Binder;

/// <summary>Wherever the C# compiler binds a call, the binder runs the same method, with the same types and values.</summary>
public sealed class CompilerJudgeTests(ITestOutputHelper output)
{
    private const int SetCount = 480;
    private const int CallsToASet = 14;

    /// <summary>The runtime never unloads a module, so its file stays for as long as the tests run.</summary>
    private static readonly string Folder = Directory.CreateDirectory(Path.Join(Places.Root, "artifacts/overloads")).FullName;

    private readonly HashSet<string> _ambiguous = [];

    [Fact]
    public void Generated_calls_bind_as_in_csharp()
    {
        int seed = int.TryParse(Environment.GetEnvironmentVariable("METAFFI_TEST_SEED"), out int given) ? given : 1;
        var random = new Random(seed);
        OverloadSet[] sets = [.. Enumerable.Range(0, SetCount).Select(number => new OverloadSet(number, random))];
        string variables = $"public static class V {{ {string.Concat(OverloadSet.VariableTypes.Select(TestArgument.Declare))} }}";
        string[] declarations = WithoutErrors([], [.. OverloadSet.Preamble.Split('\n'), variables, .. sets.SelectMany(set => set.Lines)]);
        Call[] calls = [.. sets.SelectMany(set => Enumerable.Range(0, CallsToASet).Select(_ => set.NewArguments()).Select(arguments => (set, arguments)))
            .SelectMany((each, index) => each.set.Spellings(each.arguments).Select((text, way) => new Call(index, way, each.set, each.arguments, text)))];

        HashSet<string> accepted = [.. WithoutErrors(declarations, [.. calls.Select(call => call.Declaration)])];
        IEnumerable<Call> understood = calls.Where(call => accepted.Contains(call.Declaration) || _ambiguous.Contains(call.Declaration));
        Call[] bound = [.. understood.DistinctBy(call => call.Index).Where(call => accepted.Contains(call.Declaration))];
        string file = Path.Join(Folder, "Overloads.dll");
        File.WriteAllBytes(file, Compiler.Compile(string.Join('\n', [.. declarations, .. bound.Select(call => call.Declaration)]), "Overloads"));
        Assembly library = Modules.Open([file]).Require("Overloads");

        string[] differences = [.. bound.Select(call => call.DifferenceIn(library)).OfType<string>()];
        output.WriteLine($"C# binds {bound.Length} of {SetCount * CallsToASet} calls, and {differences.Length} go differently");
        bound.Length.Should().BeGreaterThan(2000);
        Assert.True(differences.Length == 0, $"{differences.Length} differ:\n{string.Join('\n', differences.Take(12))}");
    }

    /// <summary>A second round finds the faults of bodies, which the compiler does not look at while a declaration has one.</summary>
    private string[] WithoutErrors(string[] sound, string[] lines)
    {
        while (true)
        {
            int LineOf(Diagnostic error) => error.Location.GetLineSpan().StartLinePosition.Line - sound.Length;
            Diagnostic[] errors = [.. Compiler.Create(string.Join('\n', [.. sound, .. lines])).GetDiagnostics().Where(each => each.Severity == DiagnosticSeverity.Error)];
            _ambiguous.UnionWith(errors.Where(error => error.Id == "CS0121").Select(error => lines[LineOf(error)]));
            HashSet<int> wrong = [.. errors.Select(LineOf)];
            if (wrong.Count == 0)
            {
                return lines;
            }

            wrong.Min().Should().BeGreaterThanOrEqualTo(0);
            lines = [.. lines.Where((_, index) => !wrong.Contains(index))];
        }
    }

    private sealed record Call(int Index, int Way, OverloadSet Set, TestArgument[] Arguments, string InCSharp)
    {
        public string Declaration => $"public static class Call{Index}_{Way} {{ public static string Run() => {InCSharp}; }}";

        public string? DifferenceIn(Assembly library)
        {
            string expected = (string)library.GetType($"Call{Index}_{Way}")!.GetMethod("Run")!.Invoke(null, null)!;
            string actual = Run(library);
            IEnumerable<string> heads = Set.Lines.Select(line => line.Split(" { ")[0]);
            return actual == expected || Set.IsHiddenByABrokenConstraint(expected, actual) ? null : $"{InCSharp} gives {actual}, not {expected}\n    {string.Join("\n    ", heads)}";
        }

        private string Run(Assembly library)
        {
            Type type = library.GetType(Set.Class)!;
            object? receiver = Set.IsStatic ? null : Activator.CreateInstance(type);
            object?[] values = [.. Arguments.Select(each => each.ForHost(library.GetType("V")!))];
            try
            {
                var site = new CallSite(new MemberRequest(Access.Call, type, Set.Name, Set.IsStatic));
                object? result = site.Bind(receiver, values, [.. Arguments.Select(each => each.Name).OfType<string>()]).Invoke(receiver, values);
                return (string)(result is HostList several ? several[0] : result)!;
            }
            catch (CallException error)
            {
                return error.Message.Split('\n')[0];
            }
        }
    }
}
