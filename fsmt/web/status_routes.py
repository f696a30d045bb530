"""The routes by which a client of LibreTranslate learns what a server offers."""

from fastapi import Response
from starlette.exceptions import HTTPException

from fsmt.documents.formats import SUFFIXES
from fsmt.text.languages import language_name
from fsmt.web.models import Models
from fsmt.web.responses import Json

_TYPING_PAUSE_MILLISECONDS = 500


class StatusRoutes:
    """They wait for no worker."""

    def __init__(self, models: Models) -> None:
        self._models = models

    async def languages(self) -> Response:
        return Json(self._models.languages())

    async def health(self) -> Response:
        return Json({"status": "ok"})

    async def settings(self) -> Response:
        default = next(iter(self._models.translators))
        language = {
            side: {"code": code, "name": language_name(code)}
            for side, code in default._asdict().items()
        }
        return Json(
            {
                "charLimit": -1,  # The limits are on a line and on a request's bytes.
                "frontendTimeout": _TYPING_PAUSE_MILLISECONDS,
                "apiKeys": False,
                "keyRequired": False,
                "suggestions": False,
                "filesTranslation": True,
                "supportedFilesFormat": SUFFIXES,
                "language": language,
            }
        )

    async def suggest(self) -> Response:
        raise HTTPException(403, "this server stores no suggestions; see /propose")
