using System.Reflection;
using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Emits the body of a delegate or an override that calls Python through a <see cref="CallbackFrame"/>.</summary>
internal sealed class PythonCallbackEmitter(Callee signature, ILGenerator il) : CallbackEmitter(signature, il)
{
    private readonly LocalBuilder _frame = il.DeclareLocal(typeof(CallbackFrame));

    private IEnumerable<CallValue> SpansGiven => Signature.Inputs.Skip(1).Where(IsCopiedSpan);

    public void EmitDelegate() => EmitBody(isOverride: false, () =>
    {
        IL.Emit(OpCodes.Ldarg_0);
        IL.Emit(OpCodes.Ldfld, Carriers.Required(typeof(DelegateTarget).GetField(nameof(DelegateTarget.State))));
    });

    /// <summary>The static field holds its <see cref="PythonCallback"/>.</summary>
    public void EmitOverride(FieldInfo callback) => EmitBody(isOverride: true, () => IL.Emit(OpCodes.Ldsfld, callback));

    protected override void EmitOutput(int index)
    {
        CallValue output = Signature.Outputs[index];
        IL.Emit(OpCodes.Ldloca, _frame);
        if (PythonWriter.IsSpanInPlace(Signature, output))
        {
            IL.Emit(OpCodes.Ldc_I4, SpansGiven.ToList().IndexOf(output));
            IL.EmitCall(typeof(CallbackFrame), nameof(CallbackFrame.SpanAt));
            return;
        }

        IL.Emit(OpCodes.Ldc_I4, Signature.Outputs.Take(index).Count(earlier => !PythonWriter.IsSpanInPlace(Signature, earlier)));
        EmitGeneric(nameof(CallbackFrame.Result), output.Carrier);
    }

    private static bool IsCopiedSpan(CallValue input) => input.Type.IsSpan && input.Carrier.IsArray;

    private void EmitBody(bool isOverride, Action emitCallback)
    {
        LocalBuilder room = IL.DeclareLocal(typeof(nint));
        IL.Emit(OpCodes.Ldc_I4, Signature.Inputs.Length * nint.Size);
        IL.Emit(OpCodes.Localloc);
        IL.Emit(OpCodes.Stloc, room);
        IL.Emit(OpCodes.Ldloca, _frame);
        emitCallback();
        IL.Emit(OpCodes.Ldloc, room);
        IL.EmitCall(typeof(CallbackFrame), nameof(CallbackFrame.Begin));

        // On x64 the compiler calls C in line only outside a finally block, so the usual way out has its own copy of End.
        IL.BeginExceptionBlock();
        EmitInputs(isOverride);
        EmitStep(nameof(CallbackFrame.Invoke));
        EmitWriteBacks();
        LocalBuilder? result = Signature.Result is { } value ? EmitResult(value) : null;
        IL.BeginFaultBlock();
        EmitStep(nameof(CallbackFrame.End));
        IL.EndExceptionBlock();
        EmitStep(nameof(CallbackFrame.End));
        if (result is not null)
        {
            IL.Emit(OpCodes.Ldloc, result);
        }

        IL.Emit(OpCodes.Ret);
    }

    private void EmitInputs(bool isOverride)
    {
        if (isOverride)
        {
            IL.Emit(OpCodes.Ldloca, _frame);
            IL.Emit(OpCodes.Ldarg_0);
            IL.EmitCall(typeof(CallbackFrame), nameof(CallbackFrame.AddSelf));
        }

        foreach (CallValue input in Signature.Inputs.Skip(1))
        {
            IL.Emit(OpCodes.Ldloca, _frame);
            EmitArgument(input);
            if (IsCopiedSpan(input))
            {
                IL.EmitCall(typeof(CallbackFrame), nameof(CallbackFrame.AddSpan));
            }
            else
            {
                EmitGeneric(nameof(CallbackFrame.Add), input.Carrier);
            }
        }
    }

    private LocalBuilder EmitResult(CallValue value)
    {
        LocalBuilder result = IL.DeclareLocal(Carriers.StorageOf(value.Type));
        EmitOutput(0);
        IL.EmitFromCarrier(value);
        IL.Emit(OpCodes.Stloc, result);
        return result;
    }

    private void EmitStep(string name)
    {
        IL.Emit(OpCodes.Ldloca, _frame);
        IL.EmitCall(typeof(CallbackFrame), name);
    }

    private void EmitGeneric(string name, Type type) =>
        IL.Emit(OpCodes.Call, Carriers.Required(typeof(CallbackFrame).GetMethod(name)).MakeGenericMethod(type));
}
