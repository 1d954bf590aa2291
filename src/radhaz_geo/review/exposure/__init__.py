"""Where each limit is reached: places, zones, beams and single points."""
