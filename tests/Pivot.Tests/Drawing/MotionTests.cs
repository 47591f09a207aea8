using SkiaSharp;

namespace Footlight.Pivot.Tests;

public class MotionTests
{
    [Test]
    public void Leavers_go_first_then_stayers_move_then_joiners_come()
    {
        var theatre = new Theatre(Sample.Counting(30), "X=LT.20");
        SKRectI leaver = theatre.CardOf(0), stayer = theatre.CardOf(15);
        theatre.Show("X=GE.10");
        var joiner = theatre.CardOf(29);
        (bool, bool, bool) Moved() => (theatre.CardOf(0) != leaver, theatre.CardOf(15) != stayer, theatre.CardOf(29) != joiner);

        Assert.That(Moved(), Is.EqualTo((false, false, false)));
        theatre.Wait(0.19);
        Assert.That(Moved(), Is.EqualTo((true, false, false)));
        theatre.Wait(0.2);
        Assert.That(Moved(), Is.EqualTo((true, true, false)));
        theatre.Wait(0.25);
        Assert.That(Moved(), Is.EqualTo((true, true, true)));
    }

    [Test]
    public void Changes_in_mid_flight_start_from_where_the_cards_are_and_strand_none([Range(1, 10)] int seed)
    {
        var random = new Random(seed);
        var rows = Row.Many(random, 150);
        var theatre = new Theatre(Row.Collect(rows));
        for (var change = 0; change < 15; change++)
        {
            var before = theatre.Cards;
            theatre.Show((Row.Vary(theatre.View.State, rows, random) with { View = (PivotViewKind)random.Next(2) }).ToString());
            Assert.That(theatre.Cards.ToHashSet().SetEquals(before), $"change {change}");
            theatre.Wait(random.NextDouble());
        }
        theatre.Wait(2);
        Assert.That(theatre.Cards, Is.EquivalentTo(new Theatre(theatre.View.Collection, theatre.View.State.ToString()).Cards));
    }

    [Test]
    public void Cards_keep_moving_while_changes_come_every_frame()
    {
        var theatre = new Theatre(Sample.Counting(100));
        for (var frame = 0; frame < 60; frame++)
        {
            theatre.Show("$desc$=1");
            theatre.Wait(1 / 60.0);
        }
        var landed = new Theatre(theatre.View.Collection, "$desc$=1").CardOf(0);
        Assert.That(SKPoint.Distance(theatre.CardOf(0).Location, landed.Location), Is.LessThan(15));
    }

    [Test]
    public void An_item_keeps_its_card_when_the_collection_is_renumbered()
    {
        var theatre = new Theatre(Sample.Counting(3));
        SKRectI removed = theatre.CardOf(0), kept = theatre.CardOf(2);
        var after = Sample.Of(PivotPropertyType.Number, 1, 2).View();
        theatre.Stage.Show(after.Arrangement, after.Coloring, new CardShape(1), renumbered: ItemMatcher.Destinations([1, 2], 3));
        Assert.That((theatre.CardOf(~0), theatre.CardOf(1)), Is.EqualTo((removed, kept)));
    }

    [Test]
    public void Switched_off_every_change_shows_at_once()
    {
        var theatre = new Theatre(Sample.Counting(30)) { Stage = { IsAnimated = false } };
        theatre.Show("X=LT.2");
        theatre.Stage.ZoomBy(1.2, new SKPoint(200, 150));
        Assert.That(theatre.Cards.Select(card => card.Item), Is.EqualTo(new[] { 0, 1 }));
        Assert.That(theatre.Stage.Scene.End, Is.LessThan(theatre.Stage.Now));
    }

    [Test]
    public void The_card_under_the_pointer_stays_under_it_all_through_a_zoom()
    {
        var theatre = new Theatre(Sample.Counting(5000));
        var pointer = new SKPoint(123.4f, 77.7f);
        var item = theatre.Stage.HitTest(pointer)!.Value.Item;
        for (var notch = 0; notch < 12; notch++)
        {
            theatre.Stage.ZoomBy(1.35, pointer);
            theatre.Wait(0.05);
            Assert.That(theatre.Stage.HitTest(pointer)!.Value.Item, Is.EqualTo(item));
        }
        Assert.That(theatre.Stage.Scene.Camera.To.Zoom, Is.EqualTo(Math.Pow(1.35, 12)).Within(1e-6));
    }

    [Test]
    public void A_fling_starts_at_the_speed_of_the_drag_and_comes_to_rest()
    {
        var theatre = new Theatre(Sample.Counting(5000));
        theatre.Stage.ZoomBy(10, new SKPoint(200, 150), atOnce: true);
        var start = theatre.CardOf(2500).Left;
        theatre.Stage.Fling(new SKPoint(1000, 0));
        theatre.Wait(0.01);
        Assert.That(theatre.CardOf(2500).Left - start, Is.EqualTo(10).Within(1));
        theatre.Wait(5);
        Assert.That(theatre.CardOf(2500).Left - start, Is.EqualTo(300).Within(1));
    }

    [Test]
    public void The_camera_cannot_lose_the_cards()
    {
        var theatre = new Theatre(Sample.Counting(500));
        theatre.Stage.Drag(new SKPoint(5000, 5000));
        theatre.Stage.ZoomBy(0.01, default, atOnce: true);
        Assert.That(theatre.Stage.Scene.Camera.To, Is.EqualTo(Camera.Home));
        theatre.Stage.ZoomBy(3, default, atOnce: true);
        theatre.Stage.Drag(new SKPoint(-5000, -5000));
        Assert.That(theatre.Cards, Is.Not.Empty);
    }

    [Test]
    public void A_flight_ends_with_the_card_large_in_the_middle_even_among_a_million()
    {
        var theatre = new Theatre(Sample.Counting(1_000_000), width: 1920, height: 1080);
        theatre.Stage.FlyTo(999_999, SKRect.Create(1500, 1000));
        theatre.Wait(2);
        var card = theatre.CardOf(999_999);
        Assert.That((card.MidX, card.MidY, card.Width), Is.EqualTo((750, 500, 677)).Within(2));
    }

    [Test]
    public void A_thread_that_holds_a_scene_keeps_its_cards_and_a_late_one_gets_the_newest()
    {
        var theatre = new Theatre(Sample.Counting(100));
        var (held, expected) = (theatre.Stage.Hold(theatre.Stage.Scene), theatre.Cards);
        theatre.Show("$desc$=1");
        theatre.Show("X=GT.10");
        Assert.That(held.CardsIn(SKRect.Create(400, 300), 0, 1), Is.EqualTo(expected));
        held.Cards.Release();
        Assert.That(theatre.Stage.Hold(held), Is.SameAs(theatre.Stage.Scene));
    }
}
