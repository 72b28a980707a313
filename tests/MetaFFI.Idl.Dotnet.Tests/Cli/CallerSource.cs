using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

/// <summary>Writes every use of a type that it can think of, each as what follows <c>class Name</c>. Many do not compile.</summary>
internal sealed class CallerSource(CSharpCompilation compilation)
{
    private readonly ITypeSymbol[] _typeArguments =
    [
        .. new[] { "System.Int32", "System.String", "System.Object", "System.IO.MemoryStream", "System.Text.SpanLineEnumerator" }
            .Select(name => compilation.GetTypeByMetadataName(name)!),
    ];

    public IEnumerable<string> UsesOf(INamedTypeSymbol definition)
    {
        INamedTypeSymbol[] forms = definition.Arity == 0 ? [definition] : [.. _typeArguments.Select(each => definition.Construct(each))];
        IEnumerable<string> conversions = from source in forms from target in forms select $"{{ {target} M({source} x) => x; }}";
        return conversions.Concat(forms.SelectMany(type => AsCaller(type).Concat(AsSubclass(type))));
    }

    private static INamedTypeSymbol[] LineOf(INamedTypeSymbol? type) => type is null ? [] : [type, .. LineOf(type.BaseType)];

    private static ISymbol[] MembersOf(INamedTypeSymbol type) =>
        [.. (type.TypeKind == TypeKind.Interface ? type.AllInterfaces.Prepend(type) : LineOf(type)).SelectMany(each => each.GetMembers())];

    private static string Passing(IParameterSymbol parameter) =>
        parameter.RefKind switch { RefKind.None => "", RefKind.Ref => "ref ", RefKind.Out => "out ", _ => "in " };

    private static string Declare(IMethodSymbol method) => string.Join(", ", method.Parameters.Select(each => $"{Passing(each)}{each.Type} @{each.Name}"));

    private static string Override(IMethodSymbol method)
    {
        string name = method.Name + (method.Arity > 0 ? $"<{string.Join(", ", method.TypeParameters)}>" : "");
        string access = method.DeclaredAccessibility == Accessibility.Public ? "public" : "protected";
        return method.ContainingType.TypeKind == TypeKind.Interface
            ? $"{method.ReturnType} {method.ContainingType}.{name}({Declare(method)}) => throw null;"
            : $"{access} override {method.ReturnType} {name}({Declare(method)}) => throw null;";
    }

    private static IEnumerable<string> ArgumentLists(IMethodSymbol method)
    {
        static string Pass(IParameterSymbol parameter) => $"{Passing(parameter)}@{parameter.Name}";
        yield return string.Join(", ", method.Parameters.Select(Pass));
        yield return string.Join(", ", method.Parameters.Select(each => $"@{each.Name}: {Pass(each)}"));
        yield return string.Join(", ", method.Parameters.Where(each => !each.IsOptional && !each.IsParams).Select(Pass));
    }

    private static IEnumerable<string> OfValue(string place, ITypeSymbol type) =>
    [
        $"void M() {{ {type} value = {place}; }}",
        $"void M({type} value) {{ {place} = value; }}",
        $"void M() {{ ref readonly {type} value = ref {place}; }}",
        $"void M({type} value) {{ {place} += value; }}",
    ];

    private IEnumerable<string> AsCaller(INamedTypeSymbol type)
    {
        IEnumerable<IFieldSymbol> fields = type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic);
        IEnumerable<string> members =
        [
            .. LineOf(type).Concat(type.AllInterfaces).Select(supertype => $"{supertype} M({type} x) => x;"),
            $"{type} M() {{ {type} x; {string.Concat(fields.Select(field => $"x.{field.Name} = default; "))}return x; }}",
            $"void M({type}? x) {{ _ = x.HasValue; }}",
            $"const int Zero = 0 / (sizeof({type}) == 4 ? 1 : 0);",
            .. MembersOf(type).SelectMany(member => UsesOf(member, type, member.IsStatic ? $"{type}" : $"default({type})")),
            .. MembersOf(type).SelectMany(member => UsesOf(member, type, "x")).Select(use => $"{type} x; {use}"),
        ];
        return members.Select(member => $"{{ {member} }}");
    }

    private IEnumerable<string> AsSubclass(INamedTypeSymbol type)
    {
        IMethodSymbol[] methods = [.. MembersOf(type).OfType<IMethodSymbol>()];
        IMethodSymbol[] overridden = [.. methods.Select(method => method.OverriddenMethod).OfType<IMethodSymbol>()];
        IMethodSymbol[] open = [.. methods.Except<IMethodSymbol>(overridden, SymbolEqualityComparer.Default)];
        string duties = string.Concat(open.Where(method => method.IsAbstract).Select(Override));
        IEnumerable<string> members =
        [
            "",
            .. open.Where(method => method.IsVirtual || method.IsOverride).Select(Override),
            .. MembersOf(type).SelectMany(member => UsesOf(member, type, "this")),
            .. type.GetTypeMembers().Select(nested => $"{nested} field;"),
        ];
        return members.Select(member => $": {type} {{ {duties} {member} }}");
    }

    private IEnumerable<string> UsesOf(ISymbol member, INamedTypeSymbol type, string target) => member switch
    {
        IFieldSymbol { HasConstantValue: true } constant =>
            [$"const int Zero = 0 / ((int){target}.{member.Name} == {constant.ConstantValue} ? 1 : 0);"],
        IFieldSymbol field => OfValue($"{target}.{member.Name}", field.Type),
        IEventSymbol @event => OfValue($"{target}.{member.Name}", @event.Type),
        IPropertySymbol property => OfValue($"{target}.{member.Name}", property.Type).Append($"void M() {{ _ = new {type} {{ {member.Name} = default }}; }}"),
        IMethodSymbol { MethodKind: MethodKind.Constructor } constructor =>
            ArgumentLists(constructor).Select(arguments => $"void M({Declare(constructor)}) {{ _ = new {type}({arguments}); }}"),
        IMethodSymbol { Arity: > 0 } generic => _typeArguments.SelectMany(each => Calls(generic.Construct(each), $"{target}.{member.Name}<{each}>")),
        IMethodSymbol method => Calls(method, $"{target}.{member.Name}"),
        _ => [],
    };

    private static IEnumerable<string> Calls(IMethodSymbol method, string name)
    {
        IEnumerable<string> calls = ArgumentLists(method).Select(arguments => $"{name}({arguments})")
            .Concat(method.IsExtensionMethod ? [$"@{method.Parameters[0].Name}.{method.Name}()"] : []);
        return from call in calls
               from statement in new[] { $"{call};", $"{method.ReturnType} result = {call};", $"{call} = default;" }
               select $"void M({Declare(method)}) {{ {statement} }}";
    }
}
