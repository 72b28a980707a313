using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>
/// Compiles a member to a function of its inputs' carriers. Unlike reflection, it can pass spans.
/// It gives null for no output, the one output, or a list of several.
/// </summary>
internal sealed class ObjectThunk(Callee callee, ILGenerator il) : CallEmitter(callee, il)
{
    private static readonly ConcurrentDictionary<(CalleeKind, MemberInfo, bool), Func<object?[], object?>> Compiled = new();

    public static Func<object?[], object?> For(Callee callee) =>
        Compiled.GetOrAdd((callee.Kind, callee.Member, callee.IsBaseCall), _ => Compile(callee));

    protected override void EmitInput(int index, Type type)
    {
        IL.Emit(OpCodes.Ldarg_1);
        IL.Emit(OpCodes.Ldc_I4, index);
        IL.Emit(OpCodes.Ldelem_Ref);
        IL.Emit(OpCodes.Unbox_Any, type);
    }

    protected override void EmitOutputs(LocalBuilder[] outputs)
    {
        if (outputs.Length == 0)
        {
            IL.Emit(OpCodes.Ldnull);
            return;
        }

        if (outputs.Length == 1)
        {
            EmitOutput(outputs[0]);
            return;
        }

        IL.Emit(OpCodes.Ldc_I4, outputs.Length);
        IL.Emit(OpCodes.Newarr, typeof(object));
        for (int i = 0; i < outputs.Length; i++)
        {
            IL.Emit(OpCodes.Dup);
            IL.Emit(OpCodes.Ldc_I4, i);
            EmitOutput(outputs[i]);
            IL.Emit(OpCodes.Stelem_Ref);
        }

        IL.Emit(OpCodes.Ldc_I4, (int)ListKind.Array);
        IL.Emit(OpCodes.Newobj, typeof(HostList).GetConstructors()[0]);
    }

    /// <summary>It is closed over a value that it does not use, since a closed delegate is the quicker to call.</summary>
    private static Func<object?[], object?> Compile(Callee callee)
    {
        Type[] parameters = [typeof(Callee), typeof(object[])];
        var method = new DynamicMethod(ErrorText.GeneratedName, typeof(object), parameters, typeof(Callee).Module, skipVisibility: true);
        new ObjectThunk(callee, method.GetILGenerator()).EmitBody();
        return method.CreateDelegate<Func<object?[], object?>>(callee);
    }

    private void EmitOutput(LocalBuilder output)
    {
        IL.Emit(OpCodes.Ldloc, output);
        IL.EmitBox(output.LocalType);
    }
}
