using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Reading;

/// <summary>Writes entities for people, in the shape that a stub has: <c>out</c> values are among the results.</summary>
internal static class Signatures
{
    private static readonly (Tag Tag, string Word)[] Modifiers = Array.ConvertAll(
        [Tag.Protected, Tag.Static, Tag.Const, Tag.Abstract, Tag.Sealed, Tag.Readonly, Tag.Required], tag => (tag, tag.Key() + " "));

    public static string OfClass(Tags tags, string name) =>
        $"{ModifiersOf(tags)}{tags[Tag.Kind] ?? ClassKinds.Class} {name}{TypeParametersOf(tags)}";

    /// <summary>In a class, the instance and a constructor's result go without saying.</summary>
    public static string Of(IdlFunction function, string name, bool inClass)
    {
        string parameters = string.Join(", ", (inClass ? function.Inputs : function.Parameters).Select(OfParameter));
        IdlArgument[] results = inClass ? function.Outputs : function.ReturnValues;
        return $"{ModifiersOf(function.Tags)}{name}{TypeParametersOf(function.Tags)}({parameters})" + results switch
        {
            [] => "",
            [{ Name: IdlArgument.Result or IdlArgument.NewInstance } result] => $" -> {TypeOf(result)}",
            _ => $" -> ({string.Join(", ", results.Select(value => $"{TypeOf(value)} {value.Name}"))})",
        };
    }

    public static string Of(IdlField field, string name)
    {
        Tags tags = field.Value.Tags;
        string declaration = $"{TypeOf(field.Value)} {name}";
        bool isInit = field.Setter?.Tags.Has(Tag.InitOnly) == true;
        string accessors = Accessor(field.Getter, "get") + Accessor(field.Setter, isInit ? "init" : "set");
        return tags[Tag.Value] is { } value ? $"const {declaration} = {value}" : $"{ModifiersOf(tags)}{declaration} {{{accessors} }}";

        string Accessor(IdlFunction? accessor, string word) =>
            accessor is null ? "" : accessor.Tags.Has(Tag.Protected) && !tags.Has(Tag.Protected) ? $" protected {word};" : $" {word};";
    }

    public static string TypeOf(IdlArgument argument)
    {
        string alias = argument.Tags[Tag.NullableAlias] ?? argument.Type.PlainAlias;
        return argument.Tags.Has(Tag.Nullable) && !alias.EndsWith('?') ? alias + "?" : alias;
    }

    private static string OfParameter(IdlArgument parameter) =>
        (parameter.Tags.Has(Tag.Varargs) ? "params " : "")
        + (parameter.Tags[Tag.ByRef] is { } passing ? passing + " " : "")
        + $"{TypeOf(parameter)} {parameter.Name}"
        + (parameter.Tags[Tag.Default] is { } value ? $" = {value}" : "");

    private static string ModifiersOf(Tags tags) => string.Concat(Modifiers.Where(each => tags.Has(each.Tag)).Select(each => each.Word));

    private static string TypeParametersOf(Tags tags) =>
        tags.Has(Tag.GenericParameters) ? $"<{string.Join(", ", tags.ListOf(Tag.GenericParameters))}>" : "";
}
