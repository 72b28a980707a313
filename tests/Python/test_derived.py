from __future__ import annotations

import asyncio
import threading
import unittest
import weakref
from typing import Annotated, ClassVar

from support import dotnet, often, run
import System
from Shop import Basket, Grade, IPriced, Take, Till
from System.Collections.Generic import IComparer, IEnumerable, List
from System.Reflection import NullabilityInfoContext
from System.Text.Json import JsonSerializer
from System.Text.Json.Serialization import JsonPropertyNameAttribute
from System.Threading.Tasks import Task


class Full(Till):
    def __init__(self):
        self.count, self.handlers, self.kept = 1, [], None
        super().__init__("till")

    @property
    def Count(self):
        return self.count

    @Count.setter
    def Count(self, value):
        self.count = value

    def Greet(self):
        return super().Greet() + "!"

    def Add(self, value):
        return f"{value}:{super().Add(value)}"

    def Pass(self, value):
        return value

    def TrySplit(self, number):
        return True, number + 1, "rest"

    def Read(self, into, hint):
        into[1], self.kept = len(hint), into
        return len(into)

    def __getitem__(self, key):
        return f"{key}{super().__getitem__(key)}"

    def Hook(self):
        return f"{super().Hook()}{self.Secret}"

    def add_Rang(self, handler):
        self.handlers.append(handler)

    def remove_Rang(self, handler):
        self.handlers.remove(handler)

    async def Fetch(self):
        await asyncio.sleep(0)
        return 4


class Down(IComparer[int]):
    calls = 0

    def Compare(self, a, b):
        self.calls += 1
        return b - a


class Kennel(System.Object):
    Dogs: list[Dog] = []
    Best: Dog | None = None
    Others: List[Dog]
    kind: ClassVar[str] = "kennel"
    _note: str = "Python's"


class Dog(System.Object):
    Name: Annotated[str, dotnet.attribute(JsonPropertyNameAttribute, "name")]
    Age: int = 3
    Rank: Grade | None = None
    Home: Kennel | None = None


class Overrides(unittest.TestCase):
    def test_every_kind_of_member(self):
        till = Full()
        self.assertEqual(till.Use(), "1:number a:text 2.5 p True 6 rest 2 2 2 (1, 2)base hook42")
        self.assertEqual((till.Greeting, len(till.handlers)), ("hello till!", 1))
        self.assertRaisesRegex(ValueError, "only during the call", len, till.kept)

    def test_a_subclass_of_a_subclass(self):
        class Fuller(Full):
            def Greet(self):
                return Till.Greet(self) + "?" + super().Greet()

        self.assertEqual(Fuller().Greeting, "hello till?hello till!")

    def test_a_collections_indexer_reaches_its_base(self):
        class Loud(System.Collections.Hashtable):
            def __getitem__(self, key):
                return super().__getitem__(key).upper()

        table = Loud({"a": "b"})
        self.assertEqual((table["a"], System.Collections.Hashtable.Synchronized(table)["a"]), ("B", "B"))

    def test_interfaces(self):
        class Cheap(IPriced, IEnumerable[int], System.IDisposable):
            Price = 1

            def GetEnumerator(self):
                yield from (1, 2)

            def Dispose(self):
                self.is_closed = True

        items = List[int]([1, 3, 2])
        items.Sort(Down())
        with Cheap() as cheap:
            self.assertEqual((list(items), cheap.Label(), cheap.Sum(), list(cheap)), ([3, 2, 1], "costs 1", 3, [1, 2]))
        self.assertTrue(cheap.is_closed and isinstance(cheap, IPriced))

    def test_exceptions(self):
        class Refusal(System.ArgumentException):
            def __init__(self, code):
                super().__init__(f"code {code}")
                self.code = code

        def fail():
            raise Refusal(7)

        self.assertEqual(Take.Catch(fail), "caught code 7")
        with self.assertRaises(Refusal) as caught:
            Take.Apply(lambda _: fail(), 0)
        self.assertEqual((caught.exception.code, str(caught.exception)), (7, "code 7"))

    def test_mistakes_name_the_class_and_the_member(self):
        def check(pattern, base, **body):
            self.assertRaisesRegex(TypeError, pattern, lambda: type(base)("Wrong", (base,), body)())

        check(r"Wrong cannot be constructed.*Compare\(int x, int y\)", IComparer[int])
        check("Wrong.Compare takes 1", IComparer[int], Compare=lambda self, a: 0)
        check("Wrong.Price must be a property", IPriced, Price=lambda self: 0)
        check("Wrong.Plain is not virtual", Full, Plain=lambda self: "")
        check(r"Wrong must call super\(\).__init__", Full, __init__=lambda self: None)
        check("Wrong cannot derive from String", System.String)
        wrong = type(Down)("Wrong", (Down,), {"Compare": lambda self, a, b: "x"})()
        self.assertRaisesRegex(TypeError, "Wrong.Compare.*expected int", Take.Compare, wrong, 1)
        self.assertFalse(hasattr(Basket(), "MemberwiseClone"))


class Data(unittest.TestCase):
    def test_a_serializer_reads_and_fills_it(self):
        kennel = Kennel()
        kennel.Dogs.append(Dog(Name="Rex", Rank=Grade.High))
        text = JsonSerializer.Serialize(kennel)
        self.assertEqual(text, '{"Dogs":[{"name":"Rex","Age":3,"Rank":2,"Home":null}],"Best":null,"Others":null}')
        dog = JsonSerializer.Deserialize[Kennel](text).Dogs[0]
        self.assertEqual((type(dog), often(lambda: dog.Name), dog.Rank, len(Kennel().Dogs)), (Dog, "Rex", Grade.High, 0))
        self.assertRaises(TypeError, setattr, dog, "Age", "old")

    def test_nullability_reaches_libraries(self):
        def state(name):
            return NullabilityInfoContext().Create(dotnet.typeof(Dog).GetProperty(name)).WriteState

        self.assertEqual([str(state(name)) for name in ("Name", "Age", "Rank", "Home")], ["NotNull", "NotNull", "Nullable", "Nullable"])

    def test_a_library_runs_init_and_a_class_can_be_defined_again(self):
        for version in range(2):
            class Node(System.Object):
                Next: Node | None = None

                def __init__(self):
                    self.version = version

            node = Take.Make[Node]()
            node.Next = Node()
            self.assertEqual((type(node), node.Next.version), (Node, version))

    def test_an_unknown_name_is_a_mistake(self):
        class Lost(System.Object):
            Part: Nowhere  # noqa: F821

        self.assertRaisesRegex(TypeError, "Lost.Part.*Nowhere", Lost)

    def test_anonymous_objects(self):
        self.assertEqual(JsonSerializer.Serialize(dotnet.anonymous(age=3, name="a")), '{"age":3,"name":"a"}')
        self.assertEqual(dotnet.anonymous(age=3), dotnet.anonymous(age=3))


class Expressions(unittest.TestCase):
    def test_the_tree_is_that_of_csharp(self):
        shown = Take.Show(lambda p: (p.Weight > 3) & ~p.Name.Contains("xy"))
        self.assertEqual(shown, '((p.Weight > 3) AndAlso Not(p.Name.Contains("xy"))) : Boolean')
        self.assertEqual(Take.Show(lambda p: p.Tags.Any(lambda t: t == p.Name)), "p.Tags.Any(t => (t == p.Name)) : Boolean")
        self.assertEqual(Take.Show(lambda p: p.Slot == None), "(p.Slot == null) : Boolean")  # noqa: E711
        least = 5
        self.assertRegex(Take.Show(lambda p: p.Weight > least), r"p.Weight > value\(.*\).least")

    def test_it_computes_what_python_would(self):
        day, names = System.DateTime(2020, 1, 1), List[str](["tea"])
        cases = [
            (lambda p: p.Weight / 2, 3.5), (lambda p: 10 - p.Weight * 0.5, 6.5), (lambda p: p.Price * 1.5 == 3.75, True),
            (lambda p: p.Name + "s" + p.Weight, "teas7"), (lambda p: p.Grade > Grade.Low, True), (lambda p: p.Tags[1].Length, 5),
            (lambda p: day < p.Sent, True), (lambda p: (p.Sent - day).Days, 1), (lambda p: names.Contains(p.Name), True),
            (lambda p: System.Math.Max(p.Weight, 9), 9), (lambda p: p.Tags.Sum(lambda t: t.Length), 8), (lambda p: p.Slot + 1, None),
            (lambda p: dotnet.cast(float, p.Weight), 7.0), (lambda p: p.Name != None, True),  # noqa: E711
        ]
        self.assertEqual([Take.Run(function) for function, _ in cases], [expected for _, expected in cases])
        self.assertEqual(Take.Run(lambda p: dotnet.anonymous(n=p.Name)).n, "tea")

    def test_what_cannot_be_recorded_is_refused(self):
        for function in (lambda p: 1 < p.Weight < 9, lambda p: not p.Name, lambda p: 1 if p.Slot else 2, lambda p: p.Weight in [1]):
            self.assertRaisesRegex(TypeError, r"&, \| and ~", Take.Run, function)
        for function in (lambda p: p.Slot is None, lambda p: str(p.Weight), lambda p: f"{p.Name}!", lambda p: len(p.Name)):
            self.assertRaisesRegex(TypeError, "cannot record", Take.Run, function)
        self.assertRaisesRegex(TypeError, "cannot record", Take.Numbers(3).AsQueryable().Where, lambda n: n > 0 and n < 2)


class Coroutines(unittest.TestCase):
    def test_one_runs_on_its_loop_or_on_ours(self):
        async def thread():
            return int(threading.current_thread() is threading.main_thread())

        async def use():
            return await Take.Await(thread), await Full().UseAsync()

        self.assertEqual((asyncio.run(use()), Take.Await(thread).Result), (("gave 1", 5), "gave 0"))

    def test_cancelling_works_both_ways(self):
        async def give_up():
            raise asyncio.CancelledError

        async def use():
            with self.assertRaises(TimeoutError):
                await asyncio.wait_for(Task.Delay(-1), 0.01)
            return await Take.Await(give_up)

        self.assertEqual(asyncio.run(use()), "cancelled")

    def test_blocking_the_loop_on_its_own_coroutine_is_not_silent(self):
        async def one():
            return 1

        async def use():
            System.Func[Task[int]](one)().Result

        self.assertRaisesRegex(RuntimeError, "wait for ever", asyncio.run, use())
        blocked = run("""
            import asyncio, Shop
            async def one(): return 1
            async def use(): Shop.Take.Block(one)
            asyncio.run(use())""")
        self.assertIn("its loop's thread is blocked", blocked.stderr)


class Lifetimes(unittest.TestCase):
    def test_state_lasts_while_only_dotnet_holds_the_object(self):
        holder = Basket(Tag=Down())
        holder.Tag.state = state = threading.Event()
        Take.Compare(holder.Tag, 3)
        dotnet.collect()
        self.assertEqual((holder.Tag.calls, holder.Tag.state, holder.Tag is holder.Tag), (3, state, True))
        gone = weakref.ref(state)
        del holder, state
        dotnet.collect()
        self.assertIsNone(gone())

    def test_a_cycle_through_both_heaps_is_freed_only_when_unreachable(self):
        class Window:
            def __init__(self):
                self.basket, self.seen = Basket(), 0
                self.basket.Changed += self.changed

            def changed(self, size):
                self.seen = self.basket.Size

        lost, held_by_dotnet = weakref.ref(Window()), Window()
        keeper, kept = Basket(Tag=held_by_dotnet.basket), weakref.ref(held_by_dotnet)
        del held_by_dotnet
        dotnet.collect()
        keeper.Tag.Grow(1)
        self.assertEqual((lost(), kept().seen), (None, 2))

    def test_both_collectors_on_several_threads(self):
        failures, states = [], weakref.WeakSet()

        def work():
            try:
                for round in range(150):
                    down = Down()
                    down.me, down.holder, down.state = down, Basket(Tag=down), threading.Event()
                    states.add(down.state)
                    holder = Basket(Tag=down)
                    del down
                    (dotnet.collect if round % 30 == 0 else System.GC.Collect if round % 7 == 0 else int)()
                    Task.Run(lambda: Take.Compare(holder.Tag.me.holder.Tag, 5)).Wait()
                    assert holder.Tag.calls == 5
            except BaseException as error:
                failures.append(error)

        threads = [threading.Thread(target=work) for _ in range(4)]
        [thread.start() for thread in threads]
        [thread.join() for thread in threads]
        dotnet.collect()
        self.assertEqual((failures, len(states)), ([], 0))
