import pathlib
import resource
import sys
import tempfile
import threading
import unittest

from support import FIXTURE, dotnet, output_of, run
from metaffi_dotnet import _native
from Shop import Basket, Grade, Take
from System import Array


class Loading(unittest.TestCase):
    def test_a_python_module_wins_and_a_folder_without_python_does_not(self):
        with tempfile.TemporaryDirectory() as folder:
            pathlib.Path(folder, "Calls.py").write_text("mine = True")
            pathlib.Path(folder, "Shop").mkdir()
            pathlib.Path(folder, "Shop/Shop.csproj").write_text("")
            code = "import Calls, Shop; print(Calls.mine, Shop.Basket.Limit, dotnet.namespace('Calls').Work.Add(1, 2))"
            self.assertEqual(output_of(code, cwd=folder), "True 10 3\n")

    def test_what_is_missing_is_named(self):
        self.assertRaisesRegex(ImportError, "Gone.dll", dotnet.load, pathlib.Path("Gone.dll"))
        self.assertRaisesRegex(ImportError, "No.Such.Package", dotnet.load, "No.Such.Package@1.0.0", restore=False)
        self.assertRaises(ImportError, exec, "from Shop import Nothing")
        self.assertRaises(ImportError, exec, "import System.Nothing")

    def test_a_missing_dotnet_says_what_to_install(self):
        with tempfile.TemporaryDirectory() as empty:
            done = run("import metaffi_dotnet", load=False, DOTNET_ROOT=empty, DOTNET_ROOT_X64="", DOTNET_ROOT_ARM64="")
        self.assertRegex(done.stderr, "ImportError: .NET was not found.*Install the .NET 10 runtime")

    def test_a_subinterpreter_is_refused(self):
        done = run("""
            import _testcapi
            _testcapi.run_in_subinterp("import metaffi_dotnet")
            import Shop
            print(Shop.Basket().Size)""")
        self.assertEqual(done.stdout, "1\n")
        self.assertRegex(done.stderr, "ImportError.*subinterpreter")


class Survival(unittest.TestCase):
    def test_endless_recursion_is_an_error(self):
        def again(number):
            return Take.Apply(again, number)

        self.assertRaises(RecursionError, again, 0)

    def test_recursion_beyond_the_stack_is_an_error(self):
        self.assertEqual(output_of("""
            import Shop, threading
            sys.setrecursionlimit(10**6), threading.stack_size(512 << 10)
            def again(number): return Shop.Take.Apply(again, number)
            def work():
                try: again(0)
                except RecursionError: print("refused")
            threading.Thread(target=work).start()"""), "refused\n")

    def test_misused_objects_raise(self):
        steps = [lambda: Basket.__new__(Basket).Size, lambda: Basket().__init__(), lambda: Basket.Grow(5, 1), lambda: Basket.Grow(),
                 lambda: vars(Basket)["Grow"].__get__(5)(1), lambda: vars(Basket)["Size"].__get__([]), lambda: Take(), lambda: Array[5],
                 lambda: delattr(Basket(), "Size"), lambda: memoryview(Array[int].__new__(Array[int])), lambda: type(Take.Pick)(),
                 lambda: _native.Wrapper(), lambda: dotnet.cast(Basket, 5), lambda: Take.Pick[int](1), lambda: Array[int]([None])]
        for step in steps:
            self.assertRaises((TypeError, AttributeError), step)

    def test_eight_threads(self):
        results = []

        def work(seed):
            results.append(all(Take.Apply(lambda n: Basket(str(seed), n).Plus(seed), i) == i + seed for i in range(3000)))

        threads = [threading.Thread(target=work, args=(seed,)) for seed in range(8)]
        [thread.start() for thread in threads]
        [thread.join() for thread in threads]
        self.assertEqual(results, [True] * 8)

    def test_a_forked_child_gets_errors_and_collects(self):
        self.assertEqual(output_of("""
            import gc, os, Shop
            basket, items = Shop.Basket(), iter(Shop.Take.Numbers(2))
            if os.fork() == 0:
                for step in (lambda: basket.Size, Shop.Basket, lambda: next(items), lambda: basket.Grow(1)):
                    try: step()
                    except RuntimeError as error: print("forked child" in str(error))
                del basket
                gc.collect(), sys.exit(0)
            print(os.wait()[1], basket.Grow(1))"""), "True\n" * 4 + "0 2\n")

    def test_exit_with_busy_daemon_threads(self):
        for _ in range(3):
            self.assertEqual(output_of("""
                import threading, time, Calls, Shop, System
                def spin(step):
                    while True: step()
                for step in (lambda: System.Threading.Thread.Sleep(1), lambda: Shop.Take.Repeat(abs, 100), Shop.Basket):
                    threading.Thread(target=spin, args=(step,), daemon=True).start()
                Calls.Process.CallForEver(lambda: None)
                Calls.Process.AtExit(lambda: print("flushed"))
                time.sleep(0.3)"""), "flushed\n")

    def test_ctrl_c_ends_a_wait(self):
        self.assertEqual(output_of("""
            import asyncio, os, signal, threading
            from System.Threading.Tasks import Task
            signal.signal(signal.SIGINT, signal.default_int_handler)
            async def wait(): await Task.Delay(-1)
            for step in (lambda: asyncio.run(wait()), lambda: Task.Delay(-1).Wait(), lambda: Task.Delay(-1).GetAwaiter().GetResult()):
                try:
                    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
                    step()
                except KeyboardInterrupt: print("ended")"""), "ended\n" * 3)

    def test_a_caught_null_survives_the_fault_handler(self):
        self.assertEqual(output_of("""
            import faulthandler, Calls
            for change in (faulthandler.enable, faulthandler.disable, faulthandler.enable):
                change(), print(Calls.Process.CatchNulls(2))"""), "2\n" * 3)

    def test_a_second_copy_of_the_plugin_shares_the_handles(self):
        self.assertEqual(output_of("""
            import ctypes as c, os, shutil, tempfile, Shop
            from metaffi_dotnet import _native
            with tempfile.TemporaryDirectory() as folder:
                shutil.copytree(os.path.join(os.path.dirname(dotnet.__file__), "_runtime"), folder, dirs_exist_ok=True)
                plugin, error = c.CDLL(os.path.join(folder, "xllr.dotnet.so")), c.c_char_p()
                plugin.load_entity.restype = c.POINTER(c.c_void_p * 2)
                path = b"assembly=MetaFFI.Runtime.Dotnet,class=MetaFFI.Dotnet,callable=HandleCount"
                entity = plugin.load_entity(sys.argv[1].encode(), path, None, 0, (c.c_uint64 * 4)(32), 1, c.byref(error)).contents
            kept, result = [Shop.Basket() for _ in range(50)], (c.c_int64 * 3)()
            lists = (c.c_uint64 * 8)(0, 0, 1, 1, c.addressof(result), 1, 1, 1)
            c.CFUNCTYPE(None, c.c_void_p, c.c_void_p, c.c_void_p)(entity[0])(entity[1], lists, c.byref(error))
            print(result[1] == _native.handle_count() >= 50)""", FIXTURE), "True\n")


class Counts(unittest.TestCase):
    def test_no_reference_is_lost_or_kept(self):
        def fail(_):
            raise ValueError

        values = [object(), "some text", 2**70, 1.5, [object()], {"a": object()}, bytearray(2), Basket(), Grade.Low, lambda n: n, fail]

        def use():
            for value in values:
                Take.Same(value), Take.Pick(value), Basket(Tag=value)
                self.assertRaises((TypeError, OverflowError), Take.Byte, value, value)
            Take.Apply(values[-2], 1), list(Take.Numbers(2)), Take.Run(lambda p: p.Weight)
            self.assertRaises(ValueError, Take.Apply, fail, 1)

        def counts():
            dotnet.collect()
            return [sys.getrefcount(each) for each in (*values, Basket, Take.Pick)], _native.handle_count()

        use()
        before = counts()
        for _ in range(50):
            use()
        self.assertEqual(counts(), before)

    def test_memory_and_handles_stay_flat_over_a_million_objects(self):
        def peak_after_a_million():
            for size in range(1_000_000):
                Basket("a", size).Plus(1)
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, _native.handle_count()

        dotnet.collect()
        peak_after_a_million()
        first, second = peak_after_a_million(), peak_after_a_million()
        self.assertLess(second[0] - first[0], 8000)
        self.assertEqual(second[1], first[1])
