using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using System.Security;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

/// <summary>The compiler and the runtime judge the verdicts for .NET callers in ChangeRules.txt.</summary>
public sealed class CompiledCallerTests : IDisposable
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.NonPublic;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Callers_and_subclasses_fail_to_compile_or_to_run_exactly_where_the_rules_say()
    {
        (string old, string now) = (ChangeRules.Write(_folder, 1), ChangeRules.Write(_folder, 2));
        string[] callers = [.. CallersOf(old)];
        while (Refused(callers, old) is { Length: > 0 } refused)
        {
            callers = [.. callers.Except(refused)];
        }

        callers.Should().HaveCountGreaterThan(1000);
        byte[] compiled = Compiler.Compile(string.Join('\n', callers), "Callers", references: MetadataReference.CreateFromFile(old));
        Unloadable(compiled, callers, old).Should().BeEmpty();
        ChangeRules.ShouldBe(marks => marks.Contains('D') && !marks.Contains('B'), Refused(callers, now).Concat(Unloadable(compiled, callers, now)));
    }

    /// <summary>One on each line, in a namespace inside that of its rule.</summary>
    private static IEnumerable<string> CallersOf(string library)
    {
        CSharpCompilation compilation = Compiler.Create("", references: MetadataReference.CreateFromFile(library));
        var source = new CallerSource(compilation);
        INamedTypeSymbol[] types = [.. compilation.GlobalNamespace.GetNamespaceMembers()
            .Where(space => space.Name.StartsWith("Rule", StringComparison.Ordinal)).SelectMany(space => space.GetTypeMembers())];
        return types.Concat(types.SelectMany(type => type.GetTypeMembers()))
            .SelectMany(type => source.UsesOf(type).Distinct().Select(use => (type.ContainingNamespace, use)))
            .Select((each, index) => $"namespace {each.ContainingNamespace}.Uses {{ class C{index} {each.use} }}");
    }

    private static string[] Refused(string[] callers, string library) =>
    [
        .. Compiler.Create(string.Join('\n', callers), "Callers", references: MetadataReference.CreateFromFile(library)).GetDiagnostics()
            .Where(each => each.Severity == DiagnosticSeverity.Error).Select(each => callers[each.Location.GetLineSpan().StartLinePosition.Line]),
    ];

    private static IEnumerable<string> Unloadable(byte[] compiled, string[] callers, string library)
    {
        var context = new AssemblyLoadContext(library);
        context.LoadFromAssemblyPath(library);
        Assembly assembly = context.LoadFromStream(new MemoryStream(compiled));
        return callers.Where(caller => !Loads(assembly, caller.Split(' ')));
    }

    private static bool Loads(Assembly assembly, string[] words)
    {
        try
        {
            Type type = assembly.GetType($"{words[1]}.{words[4]}", throwOnError: true)!;
            IEnumerable<MethodBase> methods = [.. type.GetMethods(Declared).Where(each => !each.IsGenericMethod), .. type.GetConstructors()];
            methods.ToList().ForEach(method => RuntimeHelpers.PrepareMethod(method.MethodHandle));
            return true;
        }
        catch (Exception error) when (error is TypeLoadException or MemberAccessException or InvalidOperationException or InvalidProgramException or VerificationException)
        {
            return false;
        }
    }
}
