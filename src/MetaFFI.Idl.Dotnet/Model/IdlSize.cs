namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>A lower bound on an entity's JSON, found without writing it.</summary>
internal static class IdlSize
{
    private const int ArgumentSyntax = 90;

    public static long Of(IdlArgument argument) =>
        ArgumentSyntax + argument.Name.Length + argument.Type.Alias.Length + argument.Comment.Length + Of(argument.Tags);

    public static long Of(IdlFunction? function) => function is null
        ? 0
        : function.Name.Length + function.Comment.Length + Of(function.Tags) + function.Path.Class.Length + (function.Path.Signature?.Length ?? 0)
            + function.Parameters.Sum(Of) + function.ReturnValues.Sum(Of);

    private static long Of(Tags tags) => tags.Earlier is null ? 0 : tags.Value.Length + Of(tags.Earlier);
}
