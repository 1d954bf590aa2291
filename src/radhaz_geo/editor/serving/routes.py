"""What the page can ask of the server. Each request names the revision that it is about."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from flask import Flask, Response, abort, jsonify, request
from pydantic import Base64Bytes, BaseModel, Field, ValidationError
from werkzeug.exceptions import HTTPException

from radhaz_geo.basics import phrases
from radhaz_geo.basics.cancelling import Cancelled
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.download.plan import plan_fetch
from radhaz_geo.editor import changes, deciding, downloads, roofs, views
from radhaz_geo.editor.anchoring import Undecided
from radhaz_geo.editor.fetching import plan_in_words
from radhaz_geo.editor.forms import tables as forms
from radhaz_geo.editor.forms.wording import in_form_words
from radhaz_geo.editor.material import uses
from radhaz_geo.editor.material.naming import UseFile
from radhaz_geo.editor.recital import recital
from radhaz_geo.editor.result_changes import in_shape
from radhaz_geo.editor.serving.assets import assets, editor_page, example_site
from radhaz_geo.editor.serving.guard import guard
from radhaz_geo.editor.session import Change, Session, Settling
from radhaz_geo.editor.units import site_unit, with_unit
from radhaz_geo.inputs.values.quantities import HEIGHT
from radhaz_geo.report.web.solid.scene import scene
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.verdict.assessment import Assessment

_Answer = Callable[["_Asked"], Any]


class _Asked(BaseModel):
    """Besides `revision`, each request uses a few of these."""

    revision: int = -1
    change: Annotated[Change | Settling, Field(discriminator="do")] | None = None
    gesture: str = ""
    name: str = ""
    antenna: int = 0
    view: int = 0
    with_side: bool = False
    number: int = 0
    at: changes.LatLon = (0, 0)
    height: str = ""
    rectangle: bool = False
    offset: int = 0
    piece: Base64Bytes = b""
    paper: Literal["", "letter", "a4"] = ""


def _editing(session: Session) -> dict[str, _Answer]:
    """Each is answered with the new state."""

    def on_draft(act: Callable[[], None]) -> _Answer:
        def answer(asked: _Asked) -> None:
            with session.editing(asked.revision):
                act()

        return answer

    draft = session.draft
    acts: dict[str, _Answer] = {
        "state": lambda _: session.look(),
        "change": lambda asked: session.change(asked.revision, asked.change or abort(400), asked.gesture),
        "undo": on_draft(lambda: draft.step(-1)),
        "redo": on_draft(lambda: draft.step(1)),
        "save": on_draft(draft.save),
        "keep-mine": on_draft(lambda: draft.save(over_theirs=True)),
        "take-theirs": on_draft(draft.take_theirs),
        "start-from-example": lambda asked: session.start_from(asked.revision, example_site()),
        "start-from-file": lambda asked: session.start_from(asked.revision, asked.piece),
        "undo-improvement": lambda asked: session.undo_improvement(asked.revision, asked.number),
        "dismiss-improvement": lambda asked: session.improvements.dismiss(asked.number),
        "confirm": lambda asked: session.confirm(asked.revision, asked.name),
    }

    def then_state(act: _Answer) -> _Answer:
        return lambda asked: act(asked) or session.state()

    return {name: then_state(act) for name, act in acts.items()}


def _showing(session: Session) -> dict[str, _Answer]:
    backdrop = views.Backdrop()

    def listed(review: FenceReview) -> Assessment:
        return deciding.with_choice_of_limits(roofs.with_one_finding_for_each_roof(review.assessment, session.sketch))

    def result(asked: _Asked) -> dict[str, Any]:
        try:
            with session.reviewing(asked.revision) as review:
                assessment, outdated = listed(review), session.confirmations.outdated(review.assessment)
                return views.result(assessment, session.sketch, outdated) | {
                    "side": views.side(assessment, asked.antenna, asked.view) if asked.with_side else None,
                    "improvements": session.improvements_of(asked.revision, assessment),
                    "marks": backdrop.follow(assessment.site),
                }
        except InputError as error:
            return {"faults": forms.placed_faults(error.faults, session.sketch)}

    def point(asked: _Asked) -> dict[str, Any]:
        with located("height"):
            height = with_unit(asked.height, site_unit(session.sketch.written.site.units))
            up_m = HEIGHT(height) if asked.height.strip() else None
        with session.reviewing(asked.revision) as review:
            east_m, north_m = changes.local_m(session.sketch, [asked.at])[0].tolist()
            return views.point(review.assessment.site, session.sketch, east_m, north_m, up_m, asked.name)

    def download(asked: _Asked) -> Response:
        if asked.name not in downloads.OFFERED:
            abort(404)
        with session.reviewing(asked.revision, afresh=True) as review:
            content = downloads.download(asked.name, review, session.basemap, asked.paper)
        return Response(content, mimetype="application/octet-stream")

    def of_review(show: Callable[[FenceReview, _Asked], Any]) -> _Answer:
        def answer(asked: _Asked) -> Any:
            with session.reviewing(asked.revision) as review:
                return show(review, asked)

        return answer

    return {
        "result": result,
        "point": point,
        "download": download,
        "side": of_review(lambda review, asked: views.side(review.assessment, asked.antenna, asked.view)),
        "buildings": of_review(lambda review, _: views.buildings(review.assessment.site)),
        "pictures": of_review(lambda review, _: views.pictures(review.assessment.site)),
        "proposal": of_review(
            lambda review, asked: deciding.proposal(in_shape(review, asked.rectangle), listed(review))
        ),
        "remedies": of_review(lambda review, _: deciding.remedies(review, listed(review), session.sketch)),
        "recital": of_review(lambda review, _: {"groups": recital(review.assessment.site, session.sketch)}),
        "margins": of_review(lambda review, _: deciding.margins(review)),
        "scene": of_review(
            lambda review, _: scene(listed(review), [run for e in review.needed_enclosures for run in e.new_runs])
        ),
    }


def _fetching(session: Session) -> dict[str, _Answer]:
    """A fetch works on the saved file, which is saved only once it starts."""

    def plan(asked: _Asked, start: bool) -> dict[str, Any]:
        with session.editing(asked.revision) as draft:
            planned = plan_fetch(session.source)
            if start:
                draft.save()
                session.fetching.start(plan_fetch(draft.path))
        return plan_in_words(planned)

    def status(_: _Asked) -> dict[str, Any]:
        found = session.fetching.status()
        if not found["isRunning"]:
            session.look()
            session.draft.notice = ""
        return found

    def cancel(asked: _Asked) -> dict[str, Any]:
        session.fetching.cancel()
        return status(asked)

    return {
        "fetch-plan": lambda asked: plan(asked, False),
        "fetch-start": lambda asked: plan(asked, True),
        "fetch-status": status,
        "fetch-cancel": cancel,
    }


def _opening(session: Session) -> dict[str, _Answer]:
    """A file comes in pieces, each within the limit on a request."""
    uploads = session.uploads

    def finish(_: _Asked) -> dict[str, Any]:
        file = uploads.finish()
        return {"file": file} | uses.of_upload(file, session.source, session.sketch)

    def show(asked: _Asked) -> dict[str, Any]:
        from radhaz_geo.editor.material.previews import preview

        if not isinstance(asked.change, UseFile):
            abort(400)
        with session.working:
            return preview(asked.change, session.source, session.sketch)

    def one_at_a_time(act: _Answer) -> _Answer:
        def answer(asked: _Asked) -> Any:
            with session.editing():
                return act(asked) or {}

        return answer

    return {
        "upload-begin": one_at_a_time(lambda _: uploads.begin()),
        "upload": one_at_a_time(lambda asked: uploads.add(asked.name, asked.offset, asked.piece)),
        "upload-finish": one_at_a_time(finish),
        "upload-drop": one_at_a_time(lambda _: uploads.drop()),
        "preview": show,
    }


def _refusal(status: int, *faults: str) -> Response:
    response = jsonify(faults=[phrases.sentence(in_form_words(fault, "building")) for fault in faults])
    response.status_code = status
    return response


def editor_app(session: Session, port: int, token: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    guard(app, port, token)
    answers = _editing(session) | _showing(session) | _fetching(session) | _opening(session)

    @app.get("/")
    def page() -> str:
        return editor_page(token)

    @app.get("/assets/<token>/<name>")
    def asset(token: str, name: str) -> Response:
        kind = "text/css" if name.endswith(".css") else "text/javascript"
        return Response(assets().get(name) or abort(404), mimetype=kind)

    @app.post("/api/<name>")
    def api(name: str) -> Response:
        try:
            found = (answers.get(name) or abort(404))(_Asked.model_validate_json(request.get_data()))
        except ValidationError:
            return _refusal(400, "the request is not understood. Load the page again.")
        except InputError as error:
            return _refusal(422, *error.faults)
        except Undecided as undecided:
            response = jsonify(question=undecided.question)
            response.status_code = 428
            return response
        except Cancelled:
            return _refusal(409, "the site was changed meanwhile, elsewhere. Look at it, and try again.")
        except MemoryError:
            return _refusal(422, "the job needs more memory than there is. Cut the geodata down to the site.")
        return found if isinstance(found, Response) else jsonify(found)

    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> Response:
        return Response(f"{error.description}\n", error.code, mimetype="text/plain")

    return app
