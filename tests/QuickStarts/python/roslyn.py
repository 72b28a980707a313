from bind import bind

n = bind("Microsoft.CodeAnalysis.CSharp@5.12.0")

tree = n.Dotnet_CallStatic("Microsoft.CodeAnalysis.CSharp.CSharpSyntaxTree", "ParseText", ["class C { void A() {} int B() => 1 }"])
nodes = n.Dotnet_Call(n.Dotnet_Call(tree, "GetRoot", None), "DescendantNodes", None)
methods = n.Dotnet_Call(nodes, "OfType<Microsoft.CodeAnalysis.CSharp.Syntax.MethodDeclarationSyntax>", None)
names = n.Dotnet_Call(methods, "Select", [lambda method: n.Dotnet_Get(n.MethodDeclarationSyntax_get_Identifier(method), "Text")])
print(" ".join(n.Dotnet_Items(names)))

compilation = n.Dotnet_CallStatic("Microsoft.CodeAnalysis.CSharp.CSharpCompilation", "Create", ["Sample", [tree]])
for diagnostic in n.Dotnet_Items(n.Dotnet_Call(compilation, "GetParseDiagnostics", None)):
    print(n.Dotnet_Get(diagnostic, "Id"), n.Dotnet_Call(diagnostic, "GetMessage", None))
