using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MetaFFI.Idl.Dotnet.Tests.Support;

public static class Compiler
{
    public static IReadOnlyList<PortableExecutableReference> Framework { get; } =
        [.. Directory.GetFiles(Places.Framework, "*.dll").Select(file => MetadataReference.CreateFromFile(file))];

    public static CSharpCompilation Create(string source, string name = "Library", OutputKind kind = OutputKind.DynamicallyLinkedLibrary, params MetadataReference[] references) =>
        CSharpCompilation.Create(name, [CSharpSyntaxTree.ParseText(source)], [.. Framework, .. references], new CSharpCompilationOptions(kind, allowUnsafe: true));

    public static byte[] Compile(string source, string name = "Library", OutputKind kind = OutputKind.DynamicallyLinkedLibrary, params MetadataReference[] references)
    {
        using var image = new MemoryStream();
        Create(source, name, kind, references).Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Should().BeEmpty();
        return image.ToArray();
    }
}
