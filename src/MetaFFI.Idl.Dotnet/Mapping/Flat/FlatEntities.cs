using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>Gives a function or global its flat name, and arguments whose names and types every generator takes.</summary>
internal static class FlatEntities
{
    public static IdlField Rewrite(IdlField global, string name) => new(
        global.Value with { Name = name, Type = Rewrite(global.Value.Type) },
        global.Getter is null ? null : Rewrite(global.Getter, "get_" + name),
        global.Setter is null ? null : Rewrite(global.Setter, "set_" + name));

    public static IdlFunction Rewrite(IdlFunction function, string name)
    {
        IdlArgument[] all = [.. function.Parameters, .. function.ReturnValues];
        string[] names = [.. all.Select((argument, index) =>
            index == function.Parameters.Length && argument.Name == IdlArgument.Result ? argument.Name : FlatIdentifier.OfArgument(argument.Name))];
        if (!names.SequenceEqual(all.Select(argument => argument.Name)))
        {
            names = new UniqueNames().TakeAll(names);
        }

        IdlArgument[] rewritten = [.. all.Select((argument, index) => argument with { Name = names[index], Type = Rewrite(argument.Type) })];
        return function with
        {
            Name = name,
            Parameters = rewritten[..function.Parameters.Length],
            ReturnValues = rewritten[function.Parameters.Length..],
            OverloadIndex = 0,
            Overload = null,
        };
    }

    /// <summary>A generator takes a handle's alias for one of its own types if it can; with <c>global::</c> it cannot.</summary>
    private static IdlType Rewrite(IdlType type) => type.Kind switch
    {
        IdlKind.Char16 => type with { Kind = IdlKind.UInt16 },
        IdlKind.Size => type with { Kind = IdlKind.UInt64 },
        IdlKind.Handle or IdlKind.Callable => type with { Kind = IdlKind.Handle, Alias = "global::" + type.Alias },
        _ => type,
    };
}
