using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>Gives a function or global its flat name, and arguments whose names and types every generator takes.</summary>
internal sealed class FlatEntities(IdlHost host)
{
    /// <summary>A class's functions come together and share this argument, whose JSON is then written once.</summary>
    private (IdlArgument? Mapped, IdlArgument? Rewritten) _instance;

    public IdlField Rewrite(IdlField global, string name)
    {
        IdlFunction? getter = global.Getter is null ? null : Rewrite(global.Getter, "get_" + name);
        IdlFunction? setter = global.Setter is null ? null : Rewrite(global.Setter, "set_" + name);
        IdlType type = Rewrite(global.Value.Type);
        if (host != IdlHost.None)
        {
            // Generators take the type of both accessors from the global itself.
            type = (getter?.ReturnValues[0] ?? setter?.Parameters[0])?.Type ?? type;
            if (type.Kind == IdlKind.String16 && getter is not null && setter is not null)
            {
                type = type with { Kind = IdlKind.String8 };
                getter = getter with { ReturnValues = [getter.ReturnValues[0] with { Type = type }] };
            }

            setter = host == IdlHost.Jvm && setter is not null
                ? setter with { Parameters = [setter.Parameters[0] with { Type = type }] }
                : setter;
        }

        return new IdlField(global.Value with { Name = name, Type = type }, getter, setter);
    }

    /// <summary>The function's lists of arguments are its own, and are changed in place.</summary>
    public IdlFunction Rewrite(IdlFunction function, string name)
    {
        bool keepsResult = function.ReturnValues is [{ Name: IdlArgument.Result }, ..];
        bool isRenamed = Rewrite(function.Parameters, firstToRename: 0) | Rewrite(function.ReturnValues, keepsResult ? 1 : 0);
        if (isRenamed)
        {
            MakeNamesUnique(function);
        }

        if (host != IdlHost.None)
        {
            function = function with
            {
                Parameters = Array.ConvertAll(function.Parameters, parameter => HostFit.Parameter(host, parameter)),
                ReturnValues = Array.ConvertAll(function.ReturnValues, result => HostFit.Result(host, result)),
            };
        }

        return function with { Name = name, OverloadIndex = 0 };
    }

    private static void MakeNamesUnique(IdlFunction function)
    {
        string[] names =
            new UniqueNames().TakeAll([.. function.Parameters.Concat(function.ReturnValues).Select(argument => argument.Name)]);
        int next = 0;
        foreach (IdlArgument[] list in (IdlArgument[][])[function.Parameters, function.ReturnValues])
        {
            for (int i = 0; i < list.Length; i++)
            {
                list[i] = list[i] with { Name = names[next++] };
            }
        }
    }

    /// <summary>A generator takes a handle's alias for one of its own types if it can; with <c>global::</c> it cannot.</summary>
    private static IdlType Rewrite(IdlType type) => type.Kind switch
    {
        IdlKind.Char16 => type with { Kind = IdlKind.UInt16 },
        IdlKind.Size => type with { Kind = IdlKind.UInt64 },
        IdlKind.Handle or IdlKind.Callable => type with { Kind = IdlKind.Handle, Alias = "global::" + type.Alias },
        _ => type,
    };

    private bool Rewrite(IdlArgument[] arguments, int firstToRename)
    {
        bool isRenamed = false;
        for (int i = 0; i < arguments.Length; i++)
        {
            IdlArgument argument = arguments[i];
            if (ReferenceEquals(argument, _instance.Mapped) && _instance.Rewritten is { } instance)
            {
                arguments[i] = instance;
                continue;
            }

            string name = i < firstToRename ? argument.Name : FlatIdentifier.OfArgument(argument.Name);
            IdlType type = Rewrite(argument.Type);
            isRenamed |= name != argument.Name;
            arguments[i] = name == argument.Name && type == argument.Type ? argument : argument with { Name = name, Type = type };
            _instance = name == IdlArgument.Instance ? (argument, arguments[i]) : _instance;
        }

        return isRenamed;
    }
}
