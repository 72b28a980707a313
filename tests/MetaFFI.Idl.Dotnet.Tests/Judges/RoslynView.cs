using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

/// <summary>An assembly as the C# compiler sees it, and what the contract makes of that.</summary>
public static class RoslynView
{
    public static readonly SymbolDisplayFormat AliasFormat = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes);

    public static IEnumerable<ISymbol> PublicSymbolsOf(string path, bool withProtected = false)
    {
        PortableExecutableReference own = Compiler.Framework.FirstOrDefault(reference => reference.FilePath == path) ?? MetadataReference.CreateFromFile(path);
        string[] beside = [Places.Fixture("Dependency"), Path.Join(AppContext.BaseDirectory, "FSharp.Core.dll")];
        var compilation = CSharpCompilation.Create("Judge", references: Compiler.Framework.Append(own).Distinct()
            .Concat(beside.Where(file => Path.GetFileName(file) != Path.GetFileName(path)).Select(file => MetadataReference.CreateFromFile(file))));
        INamespaceSymbol root = ((IAssemblySymbol)compilation.GetAssemblyOrModuleSymbol(own)!).GlobalNamespace;
        return Within(root, withProtected).Concat(root.GetTypeMembers("<Module>").SelectMany(type => Within(type, withProtected)));
    }

    public static string AliasOf(ITypeSymbol type) => type.ToDisplayString(AliasFormat);

    public static (string Type, int Dimensions) MetaffiTypeOf(ITypeSymbol type)
    {
        switch (type)
        {
            case INamedTypeSymbol { Name: "ReadOnlySpan", ContainingNamespace.Name: "System", TypeArguments: [{ SpecialType: SpecialType.System_Char }] }:
                return ("string8", 0);
            case INamedTypeSymbol { Name: "Span" or "ReadOnlySpan", ContainingNamespace.Name: "System", ContainingType: null, TypeArguments: [var element] }:
                return ArrayOf(element, 1);
            case IArrayTypeSymbol array:
                return ArrayOf(array.ElementType, array.Rank);
            case INamedTypeSymbol { EnumUnderlyingType.TypeKind: TypeKind.Error }:
                // F# has enums of char, which C# cannot read.
                return ("char16", 0);
            case INamedTypeSymbol { EnumUnderlyingType: { } underlying }:
                return MetaffiTypeOf(underlying);
            case ITypeParameterSymbol or IDynamicTypeSymbol:
                return ("any", 0);
        }

        return (type.OriginalDefinition.SpecialType switch
        {
            SpecialType.System_Boolean => "bool",
            SpecialType.System_SByte => "int8",
            SpecialType.System_Byte => "uint8",
            SpecialType.System_Int16 => "int16",
            SpecialType.System_UInt16 => "uint16",
            SpecialType.System_Int32 => "int32",
            SpecialType.System_UInt32 => "uint32",
            SpecialType.System_Int64 or SpecialType.System_IntPtr => "int64",
            SpecialType.System_UInt64 => "uint64",
            SpecialType.System_UIntPtr => "size",
            SpecialType.System_Single => "float32",
            SpecialType.System_Double => "float64",
            SpecialType.System_Char => "char16",
            SpecialType.System_String => "string8",
            SpecialType.System_Object or SpecialType.System_Nullable_T => "any",
            _ => "handle",
        }, 0);
    }

    public static bool IsNullable(ITypeSymbol type) =>
        type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T || (type.NullableAnnotation == NullableAnnotation.Annotated && !type.IsValueType);

    private static (string, int) ArrayOf(ITypeSymbol element, int rank) => MetaffiTypeOf(element) is var (type, dimensions) && dimensions > 0 ? (type, dimensions + rank) : (type + "_array", rank);

    private static IEnumerable<ISymbol> Within(INamespaceOrTypeSymbol container, bool withProtected) => container.GetMembers().SelectMany(symbol => symbol switch
    {
        INamespaceSymbol @namespace => Within(@namespace, withProtected),
        _ when symbol.DeclaredAccessibility != Accessibility.Public && !(withProtected && IsForSubclasses(symbol)) => [],
        _ when !IsSelected(symbol) => [],
        INamedTypeSymbol type => Within(type, withProtected).Prepend(type),
        _ => [symbol],
    });

    private static bool IsForSubclasses(ISymbol symbol) =>
        symbol is { DeclaredAccessibility: Accessibility.Protected or Accessibility.ProtectedOrInternal, ContainingType.IsSealed: false };

    private static bool IsSelected(ISymbol symbol) => !symbol.MetadataName.Contains('<') && symbol switch
    {
        INamedTypeSymbol type => !type.IsExtension,
        _ when symbol.ContainingType.TypeKind == TypeKind.Delegate => symbol.Name == "Invoke",
        IMethodSymbol method => method.MethodKind != MethodKind.StaticConstructor && !IsAccessor(method) && !(method.IsImplicitlyDeclared && method.ContainingType.IsValueType),
        _ => symbol.Name != "value__",
    };

    /// <summary>Where C# cannot use a property, as with those of Visual Basic that have parameters, it shows the accessors as methods too.</summary>
    private static bool IsAccessor(IMethodSymbol method) => method.AssociatedSymbol is not null || (method.Name is [_, 'e', 't', '_', .. var name]
        && method.ContainingType.GetMembers(name).OfType<IPropertySymbol>().SelectMany(property => new[] { property.GetMethod, property.SetMethod }).Contains(method, SymbolEqualityComparer.Default));
}
