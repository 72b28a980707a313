using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>Writes attributes as C# does, one on each line. Each number keeps its type, since that chooses the constructor.</summary>
internal static class AttributeText
{
    public static string Of(MetadataModule module, params EntityHandle[] entities)
    {
        var budget = TextBudget.ForOneList("the text of its attributes");
        IEnumerable<EntityHandle> present = entities.Distinct().Where(each => !each.IsNil);
        IEnumerable<AttributeCall> calls = present.SelectMany(each => AttributeCall.AllOn(module, each));
        return string.Join('\n', calls.Select(call => budget.Spend($"[{NameOf(call.Type)}{ArgumentsOf(call)}]")));
    }

    private static string ArgumentsOf(AttributeCall call) => call.Arguments switch
    {
        null => "(...)",
        [] => "",
        var arguments => $"({Join(arguments)})",
    };

    private static string Join(AttributeArgument[] arguments)
    {
        var budget = TextBudget.ForOneList("the text of its attributes");
        return string.Join(", ", arguments.Select(each => budget.Spend(Prefix(each.Name) + ValueOf(each))));

        static string Prefix(string? name) => name is null ? "" : $"{Identifier.From(name)} = ";
    }

    private static string ValueOf(AttributeArgument argument)
    {
        (TypeSig type, object? value, _) = argument;
        return value switch
        {
            TypeSig named => $"typeof({NameOf(named)})",
            AttributeArgument[] items => $"new {NameOf(type)} {{ {Join(items)}{(items.Length > 0 ? " " : "")}}}",
            null => type is ArraySig ? $"({NameOf(type)})null" : "null",
            _ => LiteralOf(type, CSharpLiteral.Of(new ConstantValue(value), type) ?? ""),
        };
    }

    private static string LiteralOf(TypeSig type, string literal) => type.Known switch
    {
        KnownType.Boolean or KnownType.Char or KnownType.String or KnownType.Int32 => literal,
        KnownType.Single or KnownType.Double when char.IsLetter(literal[0]) => literal,
        KnownType.Single => literal + "F",
        KnownType.Double => literal.AsSpan().ContainsAny('.', 'E') ? literal : literal + ".0",
        KnownType.UInt32 => literal + "U",
        KnownType.Int64 => literal + "L",
        KnownType.UInt64 => literal + "UL",
        _ => literal[0] == '-' ? $"({NameOf(type)})({literal})" : $"({NameOf(type)}){literal}",
    };

    /// <summary>A generic type with no arguments is written <c>Dictionary&lt;,&gt;</c>.</summary>
    private static string NameOf(TypeSig type)
    {
        if (type is not NamedSig { Arguments: [], Type: { TotalArity: > 0 } open })
        {
            return TypeAlias.Of(type, new GenericScope([], []));
        }

        var unbound = new NamedSig(open, isValueType: false, TypeParameterSig.Range(0, open.TotalArity, ofMethod: false));
        var blanks = new GenericScope([.. Enumerable.Repeat("", open.TotalArity)], []);
        return TypeAlias.OfGeneric(unbound, blanks).Replace(" ", "", StringComparison.Ordinal);
    }
}
