using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Reports;

/// <summary>Writes entities for people, in the shape that a stub has: <c>out</c> values are among the results.</summary>
internal static class Signatures
{
    private static readonly string[] Modifiers = ["static", "const", "abstract", "sealed", "readonly", "required"];

    /// <summary>The .NET name of the class in an entity path.</summary>
    public static string TypeNameIn(Dictionary<string, string> entityPath) =>
        Uri.UnescapeDataString(entityPath.GetValueOrDefault("class", "")).Replace('+', '.');

    public static string Of(SavedClass @class, string name) =>
        $"{ModifiersOf(@class.Tags)}{@class.Tags.GetValueOrDefault("kind", "class")} {name}{TypeParametersOf(@class.Tags)}"
        + (@class.Tags.TryGetValue("base_type", out string? baseType) ? $" : {baseType}" : "");

    /// <summary>In a class, a constructor's result goes without saying.</summary>
    public static string Of(SavedFunction function, string name, bool inClass)
    {
        string parameters = string.Join(", ", DeclaredParameters(function).Select(OfParameter));
        SavedArgument[] results = Array.FindAll(function.ReturnValues, value => !inClass || value.Name != IdlArgument.NewInstance);
        return $"{ModifiersOf(function.Tags)}{name}{TypeParametersOf(function.Tags)}({parameters})" + results switch
        {
            [] => "",
            [{ Name: IdlArgument.Result or IdlArgument.NewInstance } result] => $" -> {TypeOf(result)}",
            _ => $" -> ({string.Join(", ", results.Select(value => $"{TypeOf(value)} {value.Name}"))})",
        };
    }

    public static string Of(SavedField field, string name)
    {
        string setter = field.Setter is null ? "" : field.Setter.Tags.ContainsKey("init_only") ? " init;" : " set;";
        string declaration = $"{TypeOf(field.TypeAlias, field.Tags)} {name}";
        return field.Tags.TryGetValue("value", out string? value)
            ? $"const {declaration} = {value}"
            : $"{ModifiersOf(field.Tags)}{declaration} {{{(field.Getter is null ? "" : " get;")}{setter} }}";
    }

    public static IEnumerable<SavedArgument> DeclaredParameters(SavedFunction function) =>
        function.Parameters.Skip(function.EntityPath.ContainsKey("instance_required") ? 1 : 0);

    public static string TypeOf(SavedArgument argument) => TypeOf(argument.TypeAlias, argument.Tags);

    private static string TypeOf(string alias, Dictionary<string, string> tags) =>
        alias.Replace("global::", "", StringComparison.Ordinal) + (tags.ContainsKey("nullable") && !alias.EndsWith('?') ? "?" : "");

    private static string OfParameter(SavedArgument parameter) =>
        (parameter.Tags.ContainsKey("varargs") ? "params " : "")
        + (parameter.Tags.TryGetValue("by_ref", out string? passing) ? passing + " " : "")
        + $"{TypeOf(parameter)} {parameter.Name}"
        + (parameter.Tags.TryGetValue("default", out string? value) ? $" = {value}" : "");

    private static string ModifiersOf(Dictionary<string, string> tags) =>
        string.Concat(Modifiers.Where(tags.ContainsKey).Select(modifier => modifier + " "));

    private static string TypeParametersOf(Dictionary<string, string> tags) =>
        tags.TryGetValue("generic_parameters", out string? names) ? $"<{names.Replace(";", ", ", StringComparison.Ordinal)}>" : "";
}
