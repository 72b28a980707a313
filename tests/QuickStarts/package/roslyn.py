import metaffi_dotnet as dotnet

dotnet.load("Microsoft.CodeAnalysis.CSharp@5.12.0")
from Microsoft.CodeAnalysis.CSharp import CSharpCompilation, CSharpSyntaxTree
from Microsoft.CodeAnalysis.CSharp.Syntax import MethodDeclarationSyntax

tree = CSharpSyntaxTree.ParseText("class C { void A() {} int B() => 1 }")
print(*tree.GetRoot().DescendantNodes().OfType[MethodDeclarationSyntax]().Select(lambda method: method.Identifier.Text))
for diagnostic in CSharpCompilation.Create("Sample", [tree]).GetParseDiagnostics():
    print(diagnostic.Id, diagnostic.GetMessage())
