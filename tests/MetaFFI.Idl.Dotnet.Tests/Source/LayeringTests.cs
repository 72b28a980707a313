using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MetaFFI.Idl.Dotnet.Tests.Source;

/// <summary>Holds each folder to those that docs/architecture.md lets it use. Roslyn says what every name refers to.</summary>
public sealed class LayeringTests
{
    private const string Basics = "Api Bounds Memory Text Threading";
    private const string Core = "Errors Signatures Handles Loading Hosting Arguments Members Overloads Calls";
    private const string ForMapping = $"{Basics} Metadata Model Mapping/Spelling";

    /// <summary>A folder may use only those that are listed for it, each of which comes before it.</summary>
    private static readonly (string Folder, string MayUse)[] Extractor =
    [
        ("Bounds", ""),
        ("Memory", ""),
        ("Threading", ""),
        ("Text", "Bounds Memory"),
        ("Api", "Text"),
        ("Metadata", Basics),
        ("Inputs", $"{Basics} Metadata"),
        ("Documentation", $"{Basics} Metadata Inputs"),
        ("Model", ""),
        ("Output", $"{Basics} Model"),
        ("Mapping/Spelling", $"{Basics} Metadata Model"),
        ("Mapping/Selection", ForMapping),
        ("Mapping/Members", $"{ForMapping} Documentation Mapping/Selection"),
        ("Mapping/Assemblies", $"{ForMapping} Inputs Documentation Mapping/Selection Mapping/Members"),
        ("Mapping/Classes", $"{ForMapping} Documentation Mapping/Selection Mapping/Members Mapping/Assemblies"),
        ("Mapping/Flat", $"{ForMapping} Mapping/Selection Mapping/Members Mapping/Assemblies"),
    ];

    private static readonly (string Folder, string MayUse)[] Runtime =
    [
        ("Errors", ""),
        ("Signatures", ""),
        ("Handles", "Errors"),
        ("Loading", "Errors"),
        ("Hosting", "Errors Loading"),
        ("Arguments", "Errors Signatures"),
        ("Members", "Errors Signatures Loading Arguments"),
        ("Overloads", "Errors Signatures Arguments"),
        ("Calls", "Errors Signatures Loading Arguments Members Overloads"),
        ("Xllr", Core),
        ("Python", Core),
    ];

    [Fact]
    public void The_extractor_flows_one_way() => ShouldKeepTo("MetaFFI.Idl.Dotnet", Extractor);

    [Fact]
    public void The_runtime_flows_one_way() => ShouldKeepTo("MetaFFI.Runtime.Dotnet", Runtime);

    [Fact]
    public void The_extractor_does_not_depend_on_the_runtime() =>
        typeof(IdlExtractor).Assembly.GetReferencedAssemblies().Should().NotContain(name => name.Name!.StartsWith("MetaFFI"));

    [Fact]
    public void No_line_of_the_source_is_over_140_characters() =>
        Directory.GetFiles(Path.Join(Places.Root, "src"), "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file) is ".cs" or ".c" or ".h" && File.ReadLines(file).Any(line => line.Length > 140))
            .Should().BeEmpty();

    private static void ShouldKeepTo(string project, (string Folder, string MayUse)[] layers)
    {
        (string From, string To)[] allowed =
            [.. layers.SelectMany(layer => layer.MayUse.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(to => (layer.Folder, to)))];
        List<string> order = [.. layers.Select(layer => layer.Folder)];
        allowed.Should().OnlyContain(use => order.IndexOf(use.To) < order.IndexOf(use.From), "the rules themselves must hold no cycle");

        (string From, string To)[] uses = [.. UsesIn(Path.Join(Places.Root, "src", project))];
        uses.Should().HaveCountGreaterThan(layers.Length);
        uses.Where(use => use.From != "" && use.From != use.To).Except(allowed).Should().BeEmpty();
    }

    private static IEnumerable<(string From, string To)> UsesIn(string root)
    {
        SyntaxTree[] trees = [.. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: Path.GetRelativePath(root, file)))];
        var compilation = CSharpCompilation.Create("Layers", trees, Compiler.Framework);
        return trees.SelectMany(tree =>
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            return tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                .Where(name => SyntaxFacts.IsInTypeOnlyContext(name) || name.Parent is MemberAccessExpressionSyntax)
                .Select(name => model.GetSymbolInfo(name).Symbol).OfType<INamedTypeSymbol>()
                .SelectMany(type => type.DeclaringSyntaxReferences)
                .Select(declaration => (LayerOf(tree), LayerOf(declaration.SyntaxTree)));
        }).Distinct();
    }

    /// <summary>The project's own folder is the top, and may use all.</summary>
    private static string LayerOf(SyntaxTree tree) => tree.FilePath.Split(Path.DirectorySeparatorChar) switch
    {
        [_] => "",
        ["Mapping", var group, _] => $"Mapping/{group}",
        var path => path[0],
    };
}
