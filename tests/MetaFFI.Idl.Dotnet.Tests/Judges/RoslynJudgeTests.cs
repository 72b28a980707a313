using Microsoft.CodeAnalysis;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

public sealed class RoslynJudgeTests
{
    [Theory]
    [MemberData(nameof(Samples.Judged), MemberType = typeof(Samples))]
    [InlineData("SharpSvn")]
    public void The_doc_ids_are_those_of_the_public_symbols(string sample)
    {
        IdlJson idl = Extract.Sample(sample);
        HashSet<string?> expected = [.. RoslynView.PublicSymbolsOf(Samples.PathOf(sample)).Select(symbol => symbol.GetDocumentationCommentId())];
        HashSet<string?> actual = [.. idl.Classes.Select(each => each.Tags).Concat(idl.Callables.Select(each => each.Tags)).Concat(FieldsOf(idl).Select(each => each.Tags))
            .Select(tags => tags.GetValueOrDefault("doc_id")).OfType<string>()];

        expected.Should().NotBeEmpty();
        expected.Except(actual).Should().BeEmpty("none may be missing");
        actual.Except(expected).Should().BeEmpty("none may be extra");
    }

    [Theory]
    [MemberData(nameof(Samples.Judged), MemberType = typeof(Samples))]
    public void Every_type_maps_as_the_compiler_sees_it(string sample)
    {
        IdlJson idl = Extract.Sample(sample);
        ILookup<string?, FunctionJson> functions = idl.Callables.ToLookup(function => function.Tags.GetValueOrDefault("doc_id"));
        ILookup<string?, FieldJson> fields = FieldsOf(idl).ToLookup(field => (string?)field.Tags["doc_id"]);
        var wrong = new List<string>();
        foreach (ISymbol symbol in RoslynView.PublicSymbolsOf(Samples.PathOf(sample)).Where(symbol => symbol is not ITypeSymbol))
        {
            string? id = symbol.GetDocumentationCommentId();
            (IEnumerable<string> expected, IEnumerable<string> actual) = symbol switch
            {
                IFieldSymbol field => ([Describe(field.Type)], fields[id].Select(Describe)),
                IPropertySymbol { Parameters: [], GetMethod: null or { Parameters: [] } } property => ([Describe(property.Type)], fields[id].Select(Describe)),
                _ => (MethodsOf(symbol).Select(Describe), functions[id].Select(Describe)),
            };
            wrong.AddRange(expected.Except(actual).Select(missing => $"{id}: {missing} is not among {string.Join(" or ", actual)}"));
        }

        wrong.Should().BeEmpty();
    }

    [Theory]
    [MemberData(nameof(Samples.Judged), MemberType = typeof(Samples))]
    public void Every_class_has_the_kind_and_modifiers_that_the_compiler_sees(string sample)
    {
        var classes = Extract.Sample(sample).Classes.ToDictionary(@class => @class.Tags["doc_id"], @class => @class.Tags);
        foreach (INamedTypeSymbol type in RoslynView.PublicSymbolsOf(Samples.PathOf(sample)).OfType<INamedTypeSymbol>())
        {
            Dictionary<string, string> tags = classes[type.GetDocumentationCommentId()!];
            bool isClass = type.TypeKind == TypeKind.Class;
            (tags["kind"], tags.ContainsKey("static"), tags.ContainsKey("abstract"), tags.ContainsKey("sealed"), tags.ContainsKey("disposable")).Should().Be(
                (type.TypeKind.ToString().ToLowerInvariant().Replace("structure", "struct", StringComparison.Ordinal), type.IsStatic, isClass && type.IsAbstract, isClass && type.IsSealed,
                    type.AllInterfaces.Append(type).Any(each => each.SpecialType == SpecialType.System_IDisposable)),
                "of {0}",
                type);
        }
    }

    private static IEnumerable<FieldJson> FieldsOf(IdlJson idl) => idl.Classes.SelectMany(@class => @class.Fields).Concat(idl.Module.Globals);

    private static IEnumerable<IMethodSymbol> MethodsOf(ISymbol symbol) => (symbol switch
    {
        IPropertySymbol property => [property.GetMethod, property.SetMethod],
        IEventSymbol @event => [@event.AddMethod, @event.RemoveMethod],
        _ => new[] { symbol as IMethodSymbol },
    }).OfType<IMethodSymbol>().Where(method => method.DeclaredAccessibility == Accessibility.Public);

    private static string Describe(IMethodSymbol method)
    {
        IEnumerable<IParameterSymbol> returned = method.Parameters.Where(parameter => parameter.RefKind is RefKind.Out or RefKind.Ref
            || (parameter.RefKind == RefKind.None && parameter.Type is INamedTypeSymbol { Name: "Span", Arity: 1, ContainingNamespace.Name: "System" }));
        IEnumerable<ITypeSymbol> results = (method.ReturnsVoid ? [] : new[] { method.ReturnType }).Concat(returned.Select(parameter => parameter.Type));
        return $"({string.Join(", ", method.Parameters.Where(parameter => parameter.RefKind != RefKind.Out).Select(parameter => Describe(parameter.Type)))}) -> ({string.Join(", ", results.Select(Describe))})";
    }

    private static string Describe(FunctionJson function) =>
        $"({string.Join(", ", function.Parameters.Where(each => each.Name != "this_instance").Select(Describe))}) -> ({string.Join(", ", function.ReturnValues.Where(each => each.Name != "new_instance").Select(Describe))})";

    private static string Describe(ITypeSymbol type)
    {
        ITypeSymbol element = type is INamedTypeSymbol { Name: "Span" or "ReadOnlySpan", TypeArguments: [var item] } ? item : type;
        while (element is IArrayTypeSymbol array)
        {
            element = array.ElementType;
        }

        (string name, int dimensions) = RoslynView.MetaffiTypeOf(type);
        return Describe(name, dimensions, RoslynView.AliasOf(type), RoslynView.IsNullable(type), element.TypeKind == TypeKind.Enum, element.TypeKind == TypeKind.Delegate);
    }

    private static string Describe(ArgumentJson argument) =>
        Describe(argument.Type, argument.Dimensions, argument.TypeAlias, argument.Tags.ContainsKey("nullable"), argument.Tags.ContainsKey("enum"), argument.Tags.ContainsKey("callable"));

    private static string Describe(string type, int dimensions, string alias, bool isNullable, bool isEnum, bool isDelegate) =>
        $"{type}/{dimensions} '{alias}'{(isNullable ? " nullable" : "")}{(isEnum ? " enum" : "")}{(isDelegate ? " callable" : "")}";
}
