using System.Reflection;
using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Emits one call of a member. A subclass says where its inputs come from and where its outputs go.</summary>
internal abstract class CallEmitter(Callee callee, ILGenerator il)
{
    protected Callee Callee => callee;

    protected ILGenerator IL => il;

    /// <summary>
    /// Leaves the input on the stack as <paramref name="type"/>: its carrier, or <c>object</c> for a span or a struct's box.
    /// </summary>
    protected abstract void EmitInput(int index, Type type);

    /// <summary>Each local holds the carrier of one output.</summary>
    protected abstract void EmitOutputs(LocalBuilder[] outputs);

    /// <summary>Leaves <see cref="Callee.Target"/> on the stack.</summary>
    protected virtual void EmitTarget() => throw new NotSupportedException();

    /// <summary>For what must come just before and after the member runs.</summary>
    protected virtual void EmitAround(Action emitCall) => emitCall();

    protected void EmitBody()
    {
        // Every input is read before the stack holds anything, so that reading may branch.
        var carriers = new LocalBuilder[callee.Inputs.Length];
        for (int i = 0; i < carriers.Length; i++)
        {
            CallValue input = callee.Inputs[i];
            Type type = input.Type.IsSpan || (input == callee.Instance && input.Type.IsValueType) ? typeof(object) : input.Carrier;
            EmitInput(i, type);
            carriers[i] = Store(type);
        }

        LocalBuilder[] arguments = Array.ConvertAll(callee.Parameters, parameter => PrepareArgument(parameter, carriers));
        LocalBuilder[] outputs = [];
        EmitAround(() => outputs = EmitCall(carriers, arguments));
        EmitOutputs(outputs);
        il.Emit(OpCodes.Ret);
    }

    private LocalBuilder[] EmitCall(LocalBuilder[] carriers, LocalBuilder[] arguments)
    {
        EmitInstance(carriers);
        for (int i = 0; i < arguments.Length; i++)
        {
            il.Emit(callee.Parameters[i].Passing == Passing.ByValue ? OpCodes.Ldloc : OpCodes.Ldloca, arguments[i]);
        }

        EmitAccess();
        return Array.ConvertAll(callee.Outputs, output => CollectOutput(output, carriers, arguments));
    }

    private LocalBuilder Store(Type type)
    {
        LocalBuilder local = il.DeclareLocal(type);
        il.Emit(OpCodes.Stloc, local);
        return local;
    }

    private LocalBuilder PrepareArgument(CallValue parameter, LocalBuilder[] carriers)
    {
        Type storage = Carriers.StorageOf(parameter.Type);
        if (parameter.Passing == Passing.Out)
        {
            return il.DeclareLocal(storage);
        }

        il.Emit(OpCodes.Ldloc, carriers[Array.IndexOf(callee.Inputs, parameter)]);
        il.EmitFromCarrier(parameter);
        return Store(storage);
    }

    private void EmitInstance(LocalBuilder[] carriers)
    {
        if (callee.Target is not null)
        {
            EmitTarget();
        }

        if (callee.Instance is not { } instance)
        {
            return;
        }

        il.Emit(OpCodes.Ldloc, carriers[0]);
        if (instance.Type.IsValueType)
        {
            // The address inside the box, so that the handle sees what the member changes.
            il.Emit(OpCodes.Unbox, instance.Type);
        }
    }

    private void EmitAccess()
    {
        switch (callee.Member)
        {
            case MethodInfo method:
                bool isDirect = method.IsStatic || callee.IsBaseCall || callee.Owner is { IsValueType: true };
                il.Emit(isDirect ? OpCodes.Call : OpCodes.Callvirt, method);
                break;
            case ConstructorInfo constructor:
                il.Emit(callee.Kind == CalleeKind.BaseConstructor ? OpCodes.Call : OpCodes.Newobj, constructor);
                break;
            case FieldInfo { IsLiteral: true } constant:
                EmitConstant(constant.GetRawConstantValue());
                break;
            case FieldInfo field when callee.Kind == CalleeKind.FieldGetter:
                il.Emit(field.IsStatic ? OpCodes.Ldsfld : OpCodes.Ldfld, field);
                break;
            case FieldInfo field:
                il.Emit(field.IsStatic ? OpCodes.Stsfld : OpCodes.Stfld, field);
                break;
            case Type @struct:
                il.Emit(OpCodes.Ldloc, il.DeclareLocal(@struct));
                break;
        }
    }

    /// <summary>A constant has no storage to load from.</summary>
    private void EmitConstant(object? value)
    {
        switch (value)
        {
            case null:
                il.Emit(OpCodes.Ldnull);
                break;
            case string text:
                il.Emit(OpCodes.Ldstr, text);
                break;
            case double real:
                il.Emit(OpCodes.Ldc_R8, real);
                break;
            case float real:
                il.Emit(OpCodes.Ldc_R4, real);
                break;
            case long or ulong:
                il.Emit(OpCodes.Ldc_I8, value as long? ?? (long)(ulong)value);
                break;
            default:
                il.Emit(OpCodes.Ldc_I4, (int)Convert.ToInt64(value, null));
                break;
        }
    }

    /// <summary>The result comes first, and is still on the stack.</summary>
    private LocalBuilder CollectOutput(CallValue output, LocalBuilder[] carriers, LocalBuilder[] arguments)
    {
        if (output != callee.Result)
        {
            if (output.Passing == Passing.ByValue)
            {
                // A span that was passed by value: the callee wrote into its array.
                return carriers[Array.IndexOf(callee.Inputs, output)];
            }

            il.Emit(OpCodes.Ldloc, arguments[Array.IndexOf(callee.Parameters, output)]);
        }
        else if (output.Passing == Passing.Ref)
        {
            il.Emit(OpCodes.Ldobj, Carriers.StorageOf(output.Type));
        }

        il.EmitToCarrier(output);
        return Store(output.Carrier);
    }
}
